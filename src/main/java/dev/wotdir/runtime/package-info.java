/** How work is run: threads, limits on concurrency, and repeating jobs. */
@NullMarked
package dev.wotdir.runtime;

import org.jspecify.annotations.NullMarked;
