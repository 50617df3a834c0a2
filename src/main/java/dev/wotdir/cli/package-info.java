/** The {@code wotdir} command: its flags, and what has to happen before Quarkus starts and after it stops. */
@NullMarked
package dev.wotdir.cli;

import org.jspecify.annotations.NullMarked;
