/** Namespaces and their quotas, and the one way from a caller to what it may see. */
@NullMarked
package dev.wotdir.directory.namespace;

import org.jspecify.annotations.NullMarked;
