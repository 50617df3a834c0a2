/** The REST API. A resource method takes typed parameters, calls one service, and returns a typed result. */
@NullMarked
package dev.wotdir.api.rest;

import org.jspecify.annotations.NullMarked;
