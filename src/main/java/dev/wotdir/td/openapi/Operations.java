package dev.wotdir.td.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Writes the operations of one document. Calls with the same path and method are merged into one operation. */
final class Operations {
    private static final Set<String> WITH_BODY = Set.of("put", "post", "patch");

    private final Names ids = new Names();
    private final Schemas schemas;
    private final Security security;
    private final String mainOrigin;

    Operations(Schemas schemas, Security security, String mainOrigin) {
        this.schemas = schemas;
        this.security = security;
        this.mainOrigin = mainOrigin;
    }

    /** @param target gives the path's variables their names */
    ObjectNode of(FormTarget target, List<FormCall> calls) {
        FormCall first = calls.get(0);
        String name = first.affordanceName();
        ObjectNode operation =
                Json.object().put("operationId", ids.unique(name.isEmpty() ? first.op() : first.op() + "_" + name));
        if (!name.isEmpty()) {
            operation.put("summary", first.owner().json().path("title").asText(name));
            if (first.owner().json().path("description").isTextual()) {
                operation.set("description", first.owner().json().get("description"));
            }
        }
        if (calls.stream().anyMatch(call -> !call.target().origin().equals(mainOrigin))) {
            operation.set(
                    "servers", distinct(calls.stream().map(call -> call.target().server(call::variable))));
        }
        ArrayNode parameters = OperationParameters.of(target, calls, schemas);
        if (!parameters.isEmpty()) {
            operation.set("parameters", parameters);
        }
        requestBody(calls).ifPresent(body -> operation.set("requestBody", body));
        operation.set("responses", Responses.of(calls, schemas));
        return operation.set("security", distinct(calls.stream().flatMap(call -> security.of(call.form()).stream())));
    }

    private Optional<ObjectNode> requestBody(List<FormCall> calls) {
        Content content = new Content();
        boolean required = true;
        for (FormCall call : calls) {
            Optional<JsonNode> schema = WITH_BODY.contains(call.method()) ? schemas.sentBy(call) : Optional.empty();
            schema.ifPresent(sent -> content.add(call.contentType(), sent));
            required &= schema.isPresent();
        }
        return content.isEmpty()
                ? Optional.empty()
                : Optional.of(content.writeTo(Json.object().put("required", required)));
    }

    private static ArrayNode distinct(Stream<ObjectNode> values) {
        return Json.array().addAll(values.distinct().toList());
    }
}
