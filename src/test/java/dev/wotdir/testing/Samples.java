package dev.wotdir.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.Contexts;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;

/** Documents for tests. */
public final class Samples {
    private Samples() {}

    /** JSON in which single quotes stand for double ones. */
    public static ObjectNode json(String text) {
        return (ObjectNode) Json.parse(text.replace('\'', '"'), 100);
    }

    public static String newId() {
        return "urn:uuid:" + UUID.randomUUID();
    }

    /** A small valid TD with a fresh id. */
    public static ObjectNode aLamp() {
        return json("""
                {'@context': 'https://www.w3.org/2022/wot/td/v1.1', 'id': '%s', 'title': 'Lamp',
                 'securityDefinitions': {'open': {'scheme': 'nosec'}}, 'security': ['open'],
                 'properties': {'on': {'type': 'boolean', 'forms': [{'href': 'coap://lamp.example/on'}]}}}
                """.formatted(newId()));
    }

    /** A lamp with these members laid over it. */
    public static ObjectNode aLamp(String members) {
        return aLamp().setAll(json("{" + members + "}"));
    }

    public static String id(JsonNode td) {
        return td.path("id").asText();
    }

    /** The text of a TD without what a directory adds, so that order and digits count in a comparison. */
    public static String asSent(JsonNode td) {
        ObjectNode copy = td.deepCopy();
        copy.remove("registration");
        List<JsonNode> contexts = Json.oneOrMany(td.path("@context")).stream()
                .filter(context -> !context.asText().equals(Contexts.DISCOVERY))
                .toList();
        return Json.text(copy.set("@context", Json.array().addAll(contexts)));
    }

    public static Instant time(JsonNode td, String name) {
        return Instant.parse(td.path("registration").path(name).asText());
    }

    /** The operation of a batch that registers or replaces a TD. */
    public static ObjectNode putOf(JsonNode td) {
        return Json.object().put("op", "put").set("td", td);
    }

    public static ObjectNode aModel(String members) {
        return json("{'@context': 'https://www.w3.org/2022/wot/td/v1.1', '@type': 'tm:ThingModel'}")
                .setAll(json("{" + members + "}"));
    }

    public static byte[] gzip(byte[] bytes) {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return zipped.toByteArray();
    }
}
