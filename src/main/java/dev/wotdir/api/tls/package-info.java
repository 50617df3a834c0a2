/** The certificate that the server presents over HTTPS, and its replacement while the server runs. */
@NullMarked
package dev.wotdir.api.tls;

import org.jspecify.annotations.NullMarked;
