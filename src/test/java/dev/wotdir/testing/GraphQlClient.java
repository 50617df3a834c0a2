package dev.wotdir.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import java.util.Optional;

/** The GraphQL API over HTTP. */
public final class GraphQlClient implements FrontEnd {
    private final RestClient http;

    public GraphQlClient(RestClient http) {
        this.http = http;
    }

    /** The whole response. */
    public JsonNode send(String query, JsonNode variables) {
        return RestClient.body(http.sending(Json.object().put("query", query).set("variables", variables))
                .post("/graphql"));
    }

    /** The data of a request that has to succeed. */
    public JsonNode data(String query, JsonNode variables) {
        JsonNode response = send(query, variables);
        if (response.has("errors")) {
            JsonNode error = response.at("/errors/0");
            throw new Refused(
                    error.at("/extensions/code").asText(),
                    error.path("message").asText(),
                    error.at("/extensions/validationErrors"));
        }
        return response.path("data");
    }

    public JsonNode data(String query) {
        return data(query, Json.object());
    }

    /** The code of the first error, or nothing. */
    public String code(String query) {
        return send(query, Json.object()).at("/errors/0/extensions/code").asText();
    }

    private static ObjectNode id(String id) {
        return Json.object().put("id", id);
    }

    @Override
    public String create(JsonNode td) {
        return data(
                        "mutation($td: JSON!) { createThing(td: $td) { id } }",
                        Json.object().set("td", td))
                .at("/createThing/id")
                .asText();
    }

    @Override
    public void put(JsonNode td) {
        data("mutation($td: JSON!) { putThing(td: $td) { id } }", Json.object().set("td", td));
    }

    @Override
    public Optional<JsonNode> find(String id) {
        return Optional.of(data("query($id: ID!) { thing(id: $id) { td } }", id(id))
                        .at("/thing/td"))
                .filter(JsonNode::isObject);
    }

    @Override
    public void patch(String id, JsonNode patch) {
        patchIf(id, patch, null);
    }

    @Override
    public void delete(String id) {
        data("mutation($id: ID!) { deleteThing(id: $id) }", id(id));
    }

    @Override
    public String version(String id) {
        return data("query($id: ID!) { thing(id: $id) { revision } }", id(id))
                .at("/thing/revision")
                .asText();
    }

    @Override
    public void patchIf(String id, JsonNode patch, String version) {
        data(
                "mutation($id: ID!, $patch: JSON!, $if: String) { patchThing(id: $id, patch: $patch, ifRevision: $if) { id } }",
                id(id).put("if", version).set("patch", patch));
    }
}
