/**
 * The TD information model as GraphQL types. Each is a view of a TD's JSON that takes an odd value for an absent one, so
 * that no valid TD makes a field fail.
 */
@NullMarked
@DefaultNonNull
package dev.wotdir.api.graphql.model;

import io.smallrye.graphql.api.DefaultNonNull;
import org.jspecify.annotations.NullMarked;
