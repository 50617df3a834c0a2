/**
 * Thing Models (TD 1.1, section 9) as documents: resolving their references and making TDs of them.
 * Nothing here does I/O or knows Quarkus.
 */
@NullMarked
package dev.wotdir.td.model;

import org.jspecify.annotations.NullMarked;
