/** Webhooks: the change log, delivered in order and at least once to subscribers that cannot hold a connection. */
@NullMarked
package dev.wotdir.webhook;

import org.jspecify.annotations.NullMarked;
