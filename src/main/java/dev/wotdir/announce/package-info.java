/** The introductions of WoT Discovery, by which a directory or a Thing is found. */
@NullMarked
package dev.wotdir.announce;

import org.jspecify.annotations.NullMarked;
