package dev.wotdir.api.rest;

import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.connection.RequestMemory;
import dev.wotdir.api.http.filter.AdmissionFilter;
import dev.wotdir.directory.view.Representation;
import dev.wotdir.memory.Account;
import dev.wotdir.td.ThingId;
import dev.wotdir.uri.Percent;
import dev.wotdir.uri.QueryParameters;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import io.vertx.core.http.HttpServerRequest;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.regex.Pattern;

/** Produces the typed values that resource methods take as {@code @Context} parameters. */
@Singleton
record RequestValues(CurrentVertxRequest current, Settings settings) {
    private static final Pattern FIRST_SEGMENT = Pattern.compile("^/*+[^/]*+/*+");

    private HttpServerRequest request() {
        return current.getCurrent().request();
    }

    @Produces
    Caller caller() {
        return AdmissionFilter.caller(current.getCurrent());
    }

    /** What the request holds of the memory budget. */
    @Produces
    Account account() {
        return RequestMemory.of(request()).account();
    }

    @Produces
    RequestBody body() {
        return new RequestBody(current.getCurrent(), settings);
    }

    @Produces
    QueryParameters query() {
        return new QueryParameters(request().query());
    }

    @Produces
    Conditions conditions() {
        return new Conditions(request().headers());
    }

    /** All that follows the first segment of the raw path, since routing rewrites slashes, dots and semicolons. */
    @Produces
    ThingId thingId() {
        return new ThingId(
                Percent.decode(FIRST_SEGMENT.matcher(request().path()).replaceFirst("")));
    }

    @Produces
    Representation representation() {
        HttpServerRequest request = request();
        return Representation.of(MediaTypes.negotiate(request, Representation.MEDIA_TYPES), query(), () -> {
            request.response().headers().add("Vary", "Accept-Language");
            return Optional.ofNullable(request.getHeader("Accept-Language")).filter(list -> !list.isBlank());
        });
    }
}
