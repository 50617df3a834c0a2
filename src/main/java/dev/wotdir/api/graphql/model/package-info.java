/**
 * The TD information model as GraphQL types. A value of an unexpected type is treated as absent, so that no valid TD
 * makes a field fail.
 */
@NullMarked
@DefaultNonNull
package dev.wotdir.api.graphql.model;

import io.smallrye.graphql.api.DefaultNonNull;
import org.jspecify.annotations.NullMarked;
