/** Runs statements on PostgreSQL, the only source of truth: a replica holds nothing that it cannot rebuild. */
@NullMarked
package dev.wotdir.store;

import org.jspecify.annotations.NullMarked;
