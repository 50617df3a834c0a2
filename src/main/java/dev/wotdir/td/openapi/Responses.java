package dev.wotdir.td.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The responses of calls that share an operation. */
final class Responses {
    private static final Pattern STATUS = Pattern.compile("[1-5]\\d\\d");

    private Responses() {}

    static ObjectNode of(List<FormCall> calls, Schemas schemas) {
        Map<String, Content> byStatus = new TreeMap<>();
        for (FormCall call : calls) {
            JsonNode form = call.form().json();
            JsonNode response = form.path("response");
            Optional<JsonNode> schema = schemas.receivedBy(call)
                    .or(() -> response.has("contentType") ? Optional.of(Json.object()) : Optional.empty());
            Content expected = byStatus.computeIfAbsent(
                    status(response, schema.isPresent() ? "200" : "2XX"), status -> new Content());
            String type =
                    form.path("subprotocol").asText().equals("sse") ? "text/event-stream" : contentType(response, call);
            schema.ifPresent(received -> expected.add(type, received));
            for (JsonNode other : form.path("additionalResponses")) {
                String otherStatus = status(other, other.path("success").booleanValue() ? "2XX" : "default");
                Content content = byStatus.computeIfAbsent(otherStatus, status -> new Content());
                content.add(
                        contentType(other, call),
                        schemas.defined(other.path("schema").asText()));
            }
        }
        ObjectNode responses = Json.object();
        byStatus.forEach((status, content) -> content.writeTo(
                responses.putObject(status).put("description", status.startsWith("2") ? "Success" : "Failure")));
        return responses;
    }

    private static String status(JsonNode response, String otherwise) {
        String code = response.path("htv:statusCodeValue").asText();
        return STATUS.matcher(code).matches() ? code : otherwise;
    }

    private static String contentType(JsonNode response, FormCall call) {
        return response.path("contentType").asText(call.contentType());
    }
}
