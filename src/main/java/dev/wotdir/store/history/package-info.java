/** Reads, trims and erases the history. {@code commit_writes} writes it. */
@NullMarked
package dev.wotdir.store.history;

import org.jspecify.annotations.NullMarked;
