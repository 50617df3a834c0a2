/** The sources that Things are harvested from. */
@NullMarked
package dev.wotdir.source;

import org.jspecify.annotations.NullMarked;
