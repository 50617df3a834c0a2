/** The representations in which a Thing can be read. */
@NullMarked
package dev.wotdir.directory.view;

import org.jspecify.annotations.NullMarked;
