/** The PostgreSQL server that ships in the application. */
@NullMarked
package dev.wotdir.store.embedded;

import org.jspecify.annotations.NullMarked;
