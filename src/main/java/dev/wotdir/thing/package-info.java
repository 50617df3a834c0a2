/** A registered Thing, as the values that all layers share. */
@NullMarked
package dev.wotdir.thing;

import org.jspecify.annotations.NullMarked;
