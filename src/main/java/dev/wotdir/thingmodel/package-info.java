/** The services that use stored Thing Models. */
@NullMarked
package dev.wotdir.thingmodel;

import org.jspecify.annotations.NullMarked;
