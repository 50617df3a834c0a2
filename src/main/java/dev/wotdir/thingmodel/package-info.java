/** The catalogue of Thing Models, and the reports on documents: validation and assertions. */
@NullMarked
package dev.wotdir.thingmodel;

import org.jspecify.annotations.NullMarked;
