/**
 * The one HTTP client for addresses that callers name, which contacts only what {@code WOTDIR_OUTBOUND_ALLOW} lists.
 */
@NullMarked
package dev.wotdir.outbound;

import org.jspecify.annotations.NullMarked;
