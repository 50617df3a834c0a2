/** Background work that one replica at a time does, under a claim in the database. */
@NullMarked
package dev.wotdir.task;

import org.jspecify.annotations.NullMarked;
