/**
 * SPARQL 1.1 with Jena ARQ over the mirror: read-only, within a budget, and with no way out but {@code SERVICE}.
 */
@NullMarked
package dev.wotdir.search.sparql;

import org.jspecify.annotations.NullMarked;
