/** Prepares a PostgreSQL database for use, given its URL. */
@NullMarked
package dev.wotdir.store.postgres;

import org.jspecify.annotations.NullMarked;
