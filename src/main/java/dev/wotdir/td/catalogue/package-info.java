/** What a catalogue asks of Thing Models and SDF files alike: whether they resolve, and what they are found by. */
@NullMarked
package dev.wotdir.td.catalogue;

import org.jspecify.annotations.NullMarked;
