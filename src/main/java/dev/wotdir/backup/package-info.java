/** Backup and restore, and the format of a backup. That format is stored data: every later release has to read it. */
@NullMarked
package dev.wotdir.backup;

import org.jspecify.annotations.NullMarked;
