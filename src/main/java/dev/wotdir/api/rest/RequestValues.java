package dev.wotdir.api.rest;

import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.filter.AdmissionFilter;
import dev.wotdir.uri.QueryParameters;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

/** Produces the typed values that resource methods take as {@code @Context} parameters. */
@Singleton
record RequestValues(CurrentVertxRequest current, Settings settings) {
    @Produces
    Caller caller() {
        return AdmissionFilter.caller(current.getCurrent());
    }

    @Produces
    RequestBody body() {
        return new RequestBody(current.getCurrent(), settings);
    }

    @Produces
    QueryParameters query() {
        return new QueryParameters(current.getCurrent().request().query());
    }

    @Produces
    Conditions conditions() {
        return new Conditions(current.getCurrent().request());
    }
}
