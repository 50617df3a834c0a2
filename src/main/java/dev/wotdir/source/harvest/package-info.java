/** Harvests a source, which may be a Thing, a list of Things or another directory. */
@NullMarked
package dev.wotdir.source.harvest;

import org.jspecify.annotations.NullMarked;
