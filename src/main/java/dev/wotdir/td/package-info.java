/**
 * Thing Descriptions as documents: decoding, parsing, validation, merge patches and views.
 * Nothing here does I/O or knows Quarkus.
 */
@NullMarked
package dev.wotdir.td;

import org.jspecify.annotations.NullMarked;
