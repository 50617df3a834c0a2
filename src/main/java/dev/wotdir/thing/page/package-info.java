/** The values that describe a page of a listing. */
@NullMarked
package dev.wotdir.thing.page;

import org.jspecify.annotations.NullMarked;
