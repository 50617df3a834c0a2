/** Batches: many writes in one request. */
@NullMarked
package dev.wotdir.directory.batch;

import org.jspecify.annotations.NullMarked;
