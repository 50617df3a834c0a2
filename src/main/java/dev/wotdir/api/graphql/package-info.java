/** The GraphQL API. SmallRye GraphQL builds the schema from the resolvers and calls them; they hold no rules. */
@NullMarked
@DefaultNonNull
package dev.wotdir.api.graphql;

import io.smallrye.graphql.api.DefaultNonNull;
import org.jspecify.annotations.NullMarked;
