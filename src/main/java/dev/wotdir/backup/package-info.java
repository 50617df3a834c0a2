/** The backup file. Its format is stored data, which every later release must read. */
@NullMarked
package dev.wotdir.backup;

import org.jspecify.annotations.NullMarked;
