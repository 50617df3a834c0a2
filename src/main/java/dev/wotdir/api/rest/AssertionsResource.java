package dev.wotdir.api.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.access.Caller;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.ResponseBody;
import dev.wotdir.api.http.filter.RouteInfo;
import dev.wotdir.json.Json;
import dev.wotdir.thingmodel.AssertionTester;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.stream.Stream;

/** The assertion tester. */
@Path("/assertions")
@RouteInfo(access = RouteInfo.Access.READ)
@RegisterForReflection
public class AssertionsResource {
    private static final String CSV = "text/csv";
    private static final List<String> ACCEPTED = Stream.concat(
                    ModelsResource.TYPES.stream(), Stream.of(MediaTypes.JSON_LINES))
            .toList();

    private final AssertionTester tester;

    AssertionsResource(AssertionTester tester) {
        this.tester = tester;
    }

    @POST
    public Uni<ResponseBody> test(@Context Caller caller, @Context RequestBody body, HttpServerRequest request) {
        boolean csv =
                MediaTypes.negotiate(request, List.of(CSV, MediaTypes.JSON)).equals(CSV);
        return body.documents(ACCEPTED)
                .chain(documents -> tester.test(caller, documents))
                .map(report -> csv
                        ? ResponseBody.of(
                                request,
                                CSV + "; charset=utf-8",
                                (String.join("\r\n", report.csvLines()) + "\r\n").getBytes(UTF_8))
                        : ResponseBody.of(request, MediaTypes.JSON, Json.bytes(report.json())));
    }
}
