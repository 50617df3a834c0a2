/**
 * Turns a Thing Description into RDF triples in one walk over its JSON, with each context processed once.
 * What is not clean JSON-LD is repaired or skipped on its own, so the rest of the TD still converts.
 */
@NullMarked
package dev.wotdir.search.rdf;

import org.jspecify.annotations.NullMarked;
