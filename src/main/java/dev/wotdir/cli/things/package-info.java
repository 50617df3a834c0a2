/** The commands that read, search, watch and delete the Things of a running directory. */
@NullMarked
package dev.wotdir.cli.things;

import org.jspecify.annotations.NullMarked;
