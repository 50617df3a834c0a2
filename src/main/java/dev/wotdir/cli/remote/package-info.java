/** How the commands talk to a directory. */
@NullMarked
package dev.wotdir.cli.remote;

import org.jspecify.annotations.NullMarked;
