/** HTTP as every route needs it: addresses, bodies, content negotiation, compression and Problem Details. */
@NullMarked
package dev.wotdir.api.http;

import org.jspecify.annotations.NullMarked;
