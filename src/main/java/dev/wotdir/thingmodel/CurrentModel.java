package dev.wotdir.thingmodel;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.bytes.Bytes;
import dev.wotdir.json.Json;
import dev.wotdir.td.model.Model;
import java.time.Instant;
import java.util.Optional;

/**
 * A stored model as it was read. Its number and time tell a write whether another came first.
 *
 * @param partOf the model whose SDF file it comes from
 */
record CurrentModel(
        StoredModel summary,
        Optional<String> owner,
        Optional<String> partOf,
        int number,
        Instant modified,
        String body) {
    /** Stands for a model's revision in preconditions and ETags. */
    static long checksum(String body) {
        return Bytes.checksum(body.getBytes(UTF_8));
    }

    String name() {
        return summary.name();
    }

    /** One of its versions, which was validated when it was stored. */
    Model parse(String text) {
        return Model.stored(name(), summary.url(), (ObjectNode) Json.read(text));
    }
}
