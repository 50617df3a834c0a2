/** Conversions of raw bytes. */
@NullMarked
package dev.wotdir.bytes;

import org.jspecify.annotations.NullMarked;
