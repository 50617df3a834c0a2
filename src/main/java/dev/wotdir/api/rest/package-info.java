/** The WoT Discovery HTTP API. A resource parses the request, calls the service layer and shapes the reply. */
@NullMarked
package dev.wotdir.api.rest;

import org.jspecify.annotations.NullMarked;
