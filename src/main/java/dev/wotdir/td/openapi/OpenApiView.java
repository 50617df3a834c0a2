package dev.wotdir.td.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.Part;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The HTTP forms of a TD as an OpenAPI 3.1 document. */
public final class OpenApiView {
    /** Every form repeats the base, so a small TD could otherwise ask for a huge document. */
    private static final long MAX_REPEATED_TEXT = 16L << 20;

    /** Building the view takes about this many times the memory of the parsed TD. */
    public static final int TREES = 4;

    private OpenApiView() {}

    /**
     * Does not change the TD. A TD without HTTP forms gets empty {@code paths}.
     *
     * @throws Refusal if the document would be far larger than the TD
     */
    public static ObjectNode of(JsonNode td) {
        List<FormCall> calls = callsOf(td);
        Schemas schemas = new Schemas(td);
        Security security = new Security(td);
        ObjectNode document = Json.object().put("openapi", "3.1.0");
        document.set("info", info(td));
        if (!calls.isEmpty()) {
            FormTarget main = calls.get(0).target();
            document.putArray("servers").add(main.server(calls.get(0)::variable));
            document.set("paths", paths(calls, new Operations(schemas, security, main.origin())));
        }
        document.withObjectProperty("paths");
        ObjectNode components = document.putObject("components");
        components.set("schemas", schemas.components());
        components.set("securitySchemes", security.components());
        return document;
    }

    private static List<FormCall> callsOf(JsonNode td) {
        List<Part> forms = Part.all(td).stream()
                .filter(part -> part.kind() == Part.Kind.FORM)
                .toList();
        if ((long) td.path("base").asText().length() * forms.size() > MAX_REPEATED_TEXT) {
            throw Refusal.tooExpensive("The TD's base is too long to repeat for all of its forms.");
        }
        return forms.stream().flatMap(form -> FormCall.allOf(td, form)).toList();
    }

    private static ObjectNode info(JsonNode td) {
        ObjectNode info = Json.object()
                .put("title", td.path("title").asText("Thing"))
                .put("version", td.path("version").path("instance").asText("unversioned"));
        if (td.path("description").isTextual()) {
            info.set("description", td.get("description"));
        }
        return info;
    }

    /** OpenAPI has one operation for a method and a path, whatever the names of the path's variables. */
    private static ObjectNode paths(List<FormCall> calls, Operations operations) {
        ObjectNode paths = Json.object();
        for (List<FormCall> onPath :
                grouped(calls, call -> call.target().shape()).values()) {
            FormTarget target = onPath.get(0).target();
            ObjectNode item = paths.putObject(target.path());
            grouped(onPath, FormCall::method)
                    .forEach((method, alike) -> item.set(method, operations.of(target, alike)));
        }
        return paths;
    }

    private static Map<String, List<FormCall>> grouped(List<FormCall> calls, Function<FormCall, String> key) {
        return calls.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }
}
