/** The one budget for all that callers can make the server hold, and how the heap is divided. */
@NullMarked
package dev.wotdir.memory;

import org.jspecify.annotations.NullMarked;
