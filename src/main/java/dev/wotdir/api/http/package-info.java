/** HTTP messages, as every route reads and writes them. */
@NullMarked
package dev.wotdir.api.http;

import org.jspecify.annotations.NullMarked;
