/** The services for Things. Their rules are here, so that all front ends agree. */
@NullMarked
package dev.wotdir.directory;

import org.jspecify.annotations.NullMarked;
