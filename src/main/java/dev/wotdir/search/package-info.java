/** What the query languages share: the pool that they run in, the budget of one query, and the TDs that it reads. */
@NullMarked
package dev.wotdir.search;

import org.jspecify.annotations.NullMarked;
