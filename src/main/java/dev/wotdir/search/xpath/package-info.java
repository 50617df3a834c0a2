/** XPath 3.1 over TDs, with Saxon on a lazy view of their JSON. */
@NullMarked
package dev.wotdir.search.xpath;

import org.jspecify.annotations.NullMarked;
