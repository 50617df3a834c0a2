/** The cache of Things, which never serves a stale one. */
@NullMarked
package dev.wotdir.store.cache;

import org.jspecify.annotations.NullMarked;
