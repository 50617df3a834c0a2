/**
 * Stored Thing Models, the Things that are made from them, and the validation report, which compares a TD with its model.
 */
@NullMarked
package dev.wotdir.thingmodel;

import org.jspecify.annotations.NullMarked;
