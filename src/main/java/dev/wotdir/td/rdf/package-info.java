/** Converts a TD to RDF in one pass. Invalid JSON-LD is repaired or skipped locally, so the rest still converts. */
@NullMarked
package dev.wotdir.td.rdf;

import org.jspecify.annotations.NullMarked;
