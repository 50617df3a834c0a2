/** All SQL and the entities. PostgreSQL is the only truth: a replica holds nothing that it cannot rebuild. */
@NullMarked
package dev.wotdir.store;

import org.jspecify.annotations.NullMarked;
