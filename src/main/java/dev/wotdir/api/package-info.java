/** What the front ends share. */
@NullMarked
package dev.wotdir.api;

import org.jspecify.annotations.NullMarked;
