package dev.wotdir.api.rest;

import dev.wotdir.api.http.Addresses;
import dev.wotdir.api.http.Gate;
import dev.wotdir.api.http.Replies;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.thingmodel.Reports;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;

/** The validation report. */
@Path("/validate")
public class ValidationResource {
    private final Reports reports;
    private final RequestBody body;
    private final Addresses addresses;

    ValidationResource(Reports reports, RequestBody body, Addresses addresses) {
        this.reports = reports;
        this.body = body;
        this.addresses = addresses;
    }

    @POST
    public Uni<Void> validate(RoutingContext context) {
        return body.text(context, ModelsResource.TYPES)
                .chain(text -> reports.of(Gate.caller(context), text, addresses.base(context.request())))
                .chain(report -> Replies.json(context.request(), 200, report.json()));
    }
}
