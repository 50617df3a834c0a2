/** The conversion of Mozilla's WebThings format to TDs. */
@NullMarked
package dev.wotdir.td.webthings;

import org.jspecify.annotations.NullMarked;
