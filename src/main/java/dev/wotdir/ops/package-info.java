/** What an operator monitors. */
@NullMarked
package dev.wotdir.ops;

import org.jspecify.annotations.NullMarked;
