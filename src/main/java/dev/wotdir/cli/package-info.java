/** The {@code wotdir} command. */
@NullMarked
package dev.wotdir.cli;

import org.jspecify.annotations.NullMarked;
