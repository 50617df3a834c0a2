/** The history of Things: what has changed, what a Thing was like, and erasing that. */
@NullMarked
package dev.wotdir.directory.history;

import org.jspecify.annotations.NullMarked;
