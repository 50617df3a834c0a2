/** What a caller may do. */
@NullMarked
package dev.wotdir.access;

import org.jspecify.annotations.NullMarked;
