/** The commands' connection to a running directory. */
@NullMarked
package dev.wotdir.cli.remote;

import org.jspecify.annotations.NullMarked;
