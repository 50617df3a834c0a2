/**
 * Converts a Thing Description to RDF triples in one pass over its JSON. Invalid JSON-LD is repaired or skipped
 * locally, so the rest of the TD still converts.
 */
@NullMarked
package dev.wotdir.search.rdf;

import org.jspecify.annotations.NullMarked;
