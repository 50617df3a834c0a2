package dev.wotdir.directory.batch;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static dev.wotdir.testing.Samples.putOf;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.RandomJson;
import java.util.List;
import java.util.Random;
import java.util.function.ToLongFunction;

/**
 * Seeded operations on a few Things, of which many are refused. In them {@code RUN} stands for a name that keeps the ids
 * and namespaces of one run apart, and {@code ifRevision} counts from the revision at its start.
 */
final class RandomOperations {
    private final Random random;
    private final RandomJson documents;

    RandomOperations(long seed) {
        this.random = new Random(seed);
        this.documents = new RandomJson(random);
    }

    /** @param revisionOf gives the current revision of an id, counted from the start */
    ObjectNode next(ToLongFunction<String> revisionOf) {
        String id = "urn:RUN:" + random.nextInt(6);
        ObjectNode operation = switch (random.nextInt(12)) {
            case 0, 1, 2 -> putOf(aTd().put("id", id));
            case 3 -> putOf(aLamp().put("id", id));
            case 4 -> putOf(aTd().without("id")).put("id", id);
            case 5 ->
                putOf(
                        random.nextBoolean()
                                ? aTd().without("id")
                                : aTd().put("id", id).put("title", 7));
            case 6, 7, 8 -> Json.object().put("op", "patch").put("id", id).set("patch", aPatch());
            case 9, 10 -> Json.object().put("op", "renew").put("id", id);
            default -> Json.object().put("op", "delete").put("id", id);
        };
        boolean anonymous = !operation.has("id") && !operation.path("td").has("id");
        if (!anonymous && random.nextInt(4) == 0) {
            operation.put("ifRevision", revisionOf.applyAsLong(id) + (random.nextInt(4) == 0 ? 1 : 0));
        }
        if (random.nextInt(4) == 0) {
            operation.put(
                    "namespace", documents.pick(List.of("default", "RUN-small", "RUN-small", "RUN-unmade", "other")));
        }
        return operation;
    }

    private ObjectNode aTd() {
        return aLamp().setAll(aPatch().remove(List.of("title", "security")));
    }

    private ObjectNode aPatch() {
        ObjectNode patch = documents.object(2);
        return patch.setAll(json(documents.pick(List.of(
                "{}",
                "{}",
                "{'title': 'Patched'}",
                "{'security': null}",
                "{'registration': {'ttl': 3600}}",
                "{'registration': {'expires': '2999-01-01T00:00:00Z'}}"))));
    }
}
