/**
 * XPath 3.1 over TDs: Saxon on a lazy view of the JSON, with nothing outside in reach and every loop under a budget.
 */
@NullMarked
package dev.wotdir.search.xpath;

import org.jspecify.annotations.NullMarked;
