/** The services for Things. Every rule is here, so that all front ends agree. */
@NullMarked
package dev.wotdir.directory;

import org.jspecify.annotations.NullMarked;
