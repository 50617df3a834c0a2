/** What stored Thing Models are found by. */
@NullMarked
package dev.wotdir.td.catalogue;

import org.jspecify.annotations.NullMarked;
