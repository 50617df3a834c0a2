/** What the query languages share. */
@NullMarked
package dev.wotdir.search;

import org.jspecify.annotations.NullMarked;
