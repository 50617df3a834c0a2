package dev.wotdir.api.rest;

import dev.wotdir.access.Caller;
import dev.wotdir.api.http.BaseUrl;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.ResponseBody;
import dev.wotdir.api.http.filter.RouteInfo;
import dev.wotdir.td.check.Finding;
import dev.wotdir.td.check.Report;
import dev.wotdir.thingmodel.ValidationReports;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;

/** The validation report. */
@Path("/validate")
@RouteInfo(access = RouteInfo.Access.READ)
@RegisterForReflection(targets = {ValidationResource.class, Report.class, Finding.class})
public class ValidationResource {
    private final ValidationReports reports;
    private final BaseUrl baseUrl;
    private final ResponseWriter writer;

    ValidationResource(ValidationReports reports, BaseUrl baseUrl, ResponseWriter writer) {
        this.reports = reports;
        this.baseUrl = baseUrl;
        this.writer = writer;
    }

    /** A report can have megabytes, so it is serialised and charged on the thread that made it. */
    @POST
    public Uni<ResponseBody> validate(@Context Caller caller, @Context RequestBody body, HttpServerRequest request) {
        return body.text(ModelsResource.TYPES)
                .chain(text -> reports.of(caller, text, baseUrl.base(request)))
                .map(report -> writer.toJson(request, report));
    }
}
