/** The vocabulary of a Thing Description. Nothing here or in the subpackages does I/O or knows Quarkus. */
@NullMarked
package dev.wotdir.td;

import org.jspecify.annotations.NullMarked;
