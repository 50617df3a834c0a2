/** Harvesting: keeping in step with a Thing, a Thing Link, a WebThings server or another directory. */
@NullMarked
package dev.wotdir.source;

import org.jspecify.annotations.NullMarked;
