/** What the commands read from files, and print. */
@NullMarked
package dev.wotdir.cli.io;

import org.jspecify.annotations.NullMarked;
