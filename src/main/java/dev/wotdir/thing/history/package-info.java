/** The history of Things, as the values that all layers share. */
@NullMarked
package dev.wotdir.thing.history;

import org.jspecify.annotations.NullMarked;
