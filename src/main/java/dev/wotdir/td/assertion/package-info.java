/** Which assertions of TD 1.1 some documents show, for an implementation report. */
@NullMarked
package dev.wotdir.td.assertion;

import org.jspecify.annotations.NullMarked;
