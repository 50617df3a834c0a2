/**
 * Orders a query's patterns, and runs the common ones on the mirror's ids, so that only their results become nodes. Each
 * step gives the rows that ARQ's own operator would.
 */
@NullMarked
package dev.wotdir.search.sparql.plan;

import org.jspecify.annotations.NullMarked;
