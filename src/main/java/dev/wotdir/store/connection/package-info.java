/** The connection pool, including failover to another host. */
@NullMarked
package dev.wotdir.store.connection;

import org.jspecify.annotations.NullMarked;
