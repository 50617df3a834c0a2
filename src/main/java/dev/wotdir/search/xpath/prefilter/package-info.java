/** Finds in an XPath query the tests that an index can answer. */
@NullMarked
package dev.wotdir.search.xpath.prefilter;

import org.jspecify.annotations.NullMarked;
