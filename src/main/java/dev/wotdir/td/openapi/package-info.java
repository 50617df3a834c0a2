/** The HTTP forms of a TD as an OpenAPI 3.1 document, from which a client can be generated. */
@NullMarked
package dev.wotdir.td.openapi;

import org.jspecify.annotations.NullMarked;
