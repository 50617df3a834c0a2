/** What every layer shares: the settings, and the one way to refuse a request. */
@NullMarked
package dev.wotdir;

import org.jspecify.annotations.NullMarked;
