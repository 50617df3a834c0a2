/** The work of {@code import}: sending documents to a directory, and reporting what became of each. */
@NullMarked
package dev.wotdir.cli.upload;

import org.jspecify.annotations.NullMarked;
