/** The budget for all memory that callers can make the server hold. */
@NullMarked
package dev.wotdir.memory;

import org.jspecify.annotations.NullMarked;
