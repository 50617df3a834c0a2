/** Counts what HTTP connections and their requests hold against the memory budget. */
@NullMarked
package dev.wotdir.api.http.connection;

import org.jspecify.annotations.NullMarked;
