/** Delivers the change log to subscribers. */
@NullMarked
package dev.wotdir.directory.feed;

import org.jspecify.annotations.NullMarked;
