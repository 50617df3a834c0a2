/**
 * The validation report: what is wrong or doubtful in a TD, a Thing Model or an SDF file, beyond its schema too.
 * Nothing here does I/O; linked models come from the caller.
 */
@NullMarked
package dev.wotdir.td.check;

import org.jspecify.annotations.NullMarked;
