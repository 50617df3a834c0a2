/** JSON that keeps the order of its members and the digits of its numbers. */
@NullMarked
package dev.wotdir.json;

import org.jspecify.annotations.NullMarked;
