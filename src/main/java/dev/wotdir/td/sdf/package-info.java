/** Converts the Semantic Definition Format (RFC 9880) to Thing Models. Nothing here does I/O. */
@NullMarked
package dev.wotdir.td.sdf;

import org.jspecify.annotations.NullMarked;
