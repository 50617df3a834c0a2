/** Validation by JSON Schema. */
@NullMarked
package dev.wotdir.td.schema;

import org.jspecify.annotations.NullMarked;
