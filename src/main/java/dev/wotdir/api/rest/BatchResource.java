package dev.wotdir.api.rest;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.wotdir.access.Caller;
import dev.wotdir.api.Problem;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.RequestBody;
import dev.wotdir.api.http.ResponseBody;
import dev.wotdir.api.http.connection.RequestMemory;
import dev.wotdir.directory.batch.BatchParser;
import dev.wotdir.directory.batch.BatchResult;
import dev.wotdir.directory.batch.Batches;
import dev.wotdir.json.Json;
import dev.wotdir.memory.Account;
import dev.wotdir.uri.QueryParameters;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.List;

/** Many writes in one request. */
@Path("/batch")
@RegisterForReflection
public class BatchResource {
    private static final List<String> TYPES = List.of(
            MediaTypes.JSON,
            MediaTypes.JSON_LINES,
            "application/ndjson",
            "application/jsonl",
            "application/jsonlines",
            "application/x-jsonlines");

    private final Batches batches;

    BatchResource(Batches batches) {
        this.batches = batches;
    }

    @POST
    public Uni<ResponseBody> run(
            @Context Caller caller,
            @Context QueryParameters query,
            @Context RequestBody body,
            HttpServerRequest request) {
        Account account = RequestMemory.of(request).account();
        return batches.run(
                        caller,
                        query.flag("atomic"),
                        () -> body.read(TYPES, BatchParser.MAX_BYTES, text -> BatchParser.parse(text, account)))
                .map(results -> ResponseBody.of(request, MediaTypes.JSON, answer(results)));
    }

    private static byte[] answer(List<BatchResult> results) {
        ArrayNode entries = Json.array();
        for (BatchResult result : results) {
            if (result instanceof BatchResult.Done done) {
                entries.addObject()
                        .put("status", done.created() ? 201 : 204)
                        .put("id", done.id().value())
                        .put("revision", done.revision());
            } else {
                entries.add(Problem.of(((BatchResult.Failed) result).failure()).json());
            }
        }
        return Json.bytes(entries);
    }
}
