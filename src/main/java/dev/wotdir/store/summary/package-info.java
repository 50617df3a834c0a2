/** Counts Things for facets and maps: from a few values of each that are kept in memory, or else in the database. */
@NullMarked
package dev.wotdir.store.summary;

import org.jspecify.annotations.NullMarked;
