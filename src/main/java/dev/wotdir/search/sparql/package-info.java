/** SPARQL 1.1 with Jena ARQ over the mirror. Queries are read-only, and only {@code SERVICE} calls out. */
@NullMarked
package dev.wotdir.search.sparql;

import org.jspecify.annotations.NullMarked;
