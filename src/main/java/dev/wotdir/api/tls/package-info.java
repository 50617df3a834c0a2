/** The server's TLS certificate, which can be replaced while it runs. */
@NullMarked
package dev.wotdir.api.tls;

import org.jspecify.annotations.NullMarked;
