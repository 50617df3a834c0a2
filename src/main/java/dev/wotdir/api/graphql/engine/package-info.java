/** Executes GraphQL operations within their limits. */
@NullMarked
package dev.wotdir.api.graphql.engine;

import org.jspecify.annotations.NullMarked;
