/**
 * The validation report: what is wrong or doubtful in a TD or a Thing Model, beyond its schema too.
 * Nothing here does I/O; linked models come from the caller.
 */
@NullMarked
package dev.wotdir.td.check;

import org.jspecify.annotations.NullMarked;
