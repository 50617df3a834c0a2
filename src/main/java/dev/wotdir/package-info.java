/** The settings and the error types, which every layer uses. */
@NullMarked
package dev.wotdir;

import org.jspecify.annotations.NullMarked;
