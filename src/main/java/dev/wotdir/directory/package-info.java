/**
 * The service layer: registering, reading, listing, expiry and the change feed.
 * Every rule lives here, so that all front ends agree.
 */
@NullMarked
package dev.wotdir.directory;

import org.jspecify.annotations.NullMarked;
