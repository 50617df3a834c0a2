/** How others find the directory: its own TD, its DID document, and DNS-SD, by which it also finds Things. */
@NullMarked
package dev.wotdir.announce;

import org.jspecify.annotations.NullMarked;
