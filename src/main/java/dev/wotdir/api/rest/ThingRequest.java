package dev.wotdir.api.rest;

import dev.wotdir.access.Caller;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.connection.RequestMemory;
import dev.wotdir.api.http.filter.AdmissionFilter;
import dev.wotdir.directory.view.Representation;
import dev.wotdir.memory.Account;
import dev.wotdir.td.ThingId;
import dev.wotdir.uri.Percent;
import dev.wotdir.uri.QueryParameters;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.Context;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The parameters of a request for one Thing. One record is faster than a CDI lookup for each. */
public record ThingRequest(@Context RoutingContext context) {
    /** The rest of the path, which may hold slashes and line breaks. */
    public static final String ID = "/{id: [\\s\\S]+}";

    private static final Pattern FIRST_SEGMENT = Pattern.compile("/*+[^/]*+/*+");

    public Caller caller() {
        return AdmissionFilter.caller(context);
    }

    /** All that follows the first segment of the raw path, since routing rewrites slashes, dots and semicolons. */
    public ThingId id() {
        String path = context.request().path();
        Matcher first = FIRST_SEGMENT.matcher(path);
        return new ThingId(Percent.decode(path.substring(first.lookingAt() ? first.end() : 0)));
    }

    Conditions conditions() {
        return new Conditions(context.request());
    }

    /** What the request holds of the memory budget. */
    Account account() {
        return RequestMemory.of(context.request()).account();
    }

    Representation representation() {
        HttpServerRequest http = context.request();
        String mediaType = MediaTypes.negotiate(http, Representation.MEDIA_TYPES);
        return Representation.of(mediaType, new QueryParameters(http.query()), () -> {
            http.response().headers().add("Vary", "Accept-Language");
            return Optional.ofNullable(http.getHeader("Accept-Language")).filter(list -> !list.isBlank());
        });
    }
}
