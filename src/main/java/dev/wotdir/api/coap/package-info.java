/**
 * The Things and Search APIs over CoAP and DTLS, with Californium. It translates to service calls and holds no rules.
 */
@NullMarked
package dev.wotdir.api.coap;

import org.jspecify.annotations.NullMarked;
