/** What the commands read from files. */
@NullMarked
package dev.wotdir.cli.io;

import org.jspecify.annotations.NullMarked;
