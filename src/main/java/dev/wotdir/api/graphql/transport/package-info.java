/**
 * GraphQL over HTTP and WebSocket. SmallRye's own endpoints lose the order of a variable's members and write to a
 * socket without back-pressure, so these take their place.
 */
@NullMarked
package dev.wotdir.api.graphql.transport;

import org.jspecify.annotations.NullMarked;
