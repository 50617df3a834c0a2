/** The long transactions of backup and restore. They use blocking JDBC connections of their own, outside the pool. */
@NullMarked
package dev.wotdir.store.backup;

import org.jspecify.annotations.NullMarked;
