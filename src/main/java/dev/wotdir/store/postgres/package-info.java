/**
 * The PostgreSQL server itself, before the application starts: its address, its fitness, and the embedded one.
 */
@NullMarked
package dev.wotdir.store.postgres;

import org.jspecify.annotations.NullMarked;
