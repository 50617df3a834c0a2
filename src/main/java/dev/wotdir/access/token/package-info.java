/** Turns a bearer token into a caller. */
@NullMarked
package dev.wotdir.access.token;

import org.jspecify.annotations.NullMarked;
