/** RDF terms that every RDF syntax can write. */
@NullMarked
package dev.wotdir.td.rdf.node;

import org.jspecify.annotations.NullMarked;
