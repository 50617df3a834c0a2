/** Requests to other servers, limited to those that {@code WOTDIR_OUTBOUND_ALLOW} lists. */
@NullMarked
package dev.wotdir.outbound;

import org.jspecify.annotations.NullMarked;
