/** What a new version of a Thing Model would break for a consumer of the one before. */
@NullMarked
package dev.wotdir.td.change;

import org.jspecify.annotations.NullMarked;
