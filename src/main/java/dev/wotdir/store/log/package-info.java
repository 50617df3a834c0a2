/** Reads what has changed since a revision. */
@NullMarked
package dev.wotdir.store.log;

import org.jspecify.annotations.NullMarked;
