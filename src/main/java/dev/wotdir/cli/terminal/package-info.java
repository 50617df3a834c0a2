/** What the commands print: lines, tables and JSON, for a terminal or a pipe. */
@NullMarked
package dev.wotdir.cli.terminal;

import org.jspecify.annotations.NullMarked;
