/** The PostgreSQL server as it is needed before the application starts: its URL, its checks and its schema. */
@NullMarked
package dev.wotdir.store.postgres;

import org.jspecify.annotations.NullMarked;
