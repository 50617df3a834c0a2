/** Writes Things, in batches. */
@NullMarked
package dev.wotdir.store.write;

import org.jspecify.annotations.NullMarked;
