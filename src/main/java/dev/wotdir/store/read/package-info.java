/** Reads Things from the database. */
@NullMarked
package dev.wotdir.store.read;

import org.jspecify.annotations.NullMarked;
