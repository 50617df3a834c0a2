/** What a request passes before it reaches its route. */
@NullMarked
package dev.wotdir.api.http.filter;

import org.jspecify.annotations.NullMarked;
