/** Listings with filters. */
@NullMarked
package dev.wotdir.search.listing;

import org.jspecify.annotations.NullMarked;
