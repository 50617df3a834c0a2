/** The syntax of URIs. */
@NullMarked
package dev.wotdir.uri;

import org.jspecify.annotations.NullMarked;
