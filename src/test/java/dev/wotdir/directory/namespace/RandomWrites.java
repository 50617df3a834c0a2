package dev.wotdir.directory.namespace;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.RestClient;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Seeded writes, moves, expiries and deletions, with a record of the namespace that each Thing must be in. */
final class RandomWrites {
    static final List<String> NAMESPACES = List.of("default", "acme", "bolt", "core");
    static final List<String> IDS =
            IntStream.range(10, 34).mapToObj(n -> "urn:x:" + n).toList();

    private static final List<String> WORDS = List.of("lamp", "pump", "valve", "meter");

    private final Random random;
    private final List<RestClient> replicas;
    private final Map<String, String> namespaceById = new TreeMap<>();

    /** Each replica is used as an admin. */
    RandomWrites(long seed, List<RestClient> replicas) {
        this.random = new Random(seed);
        this.replicas = replicas;
    }

    List<String> idsIn(Collection<String> namespaces) {
        return namespaceById.keySet().stream()
                .filter(id -> namespaces.contains(namespaceById.get(id)))
                .toList();
    }

    private <T> T pick(List<T> values) {
        return values.get(random.nextInt(values.size()));
    }

    /** Things share words, types and IRIs, link to each other across namespaces, and say things about each other. */
    private ObjectNode aThing(String id) {
        return aLamp("""
                '@context': ['https://www.w3.org/2022/wot/td/v1.1', {'ex': 'https://example.org/'}],
                'id': '%s', '@type': 'ex:%s', 'title': '%s %d', 'serial': %d, 'ex:feeds': {'@id': '%s'}, 'ex:near': {'@id': '%s', 'ex:saidBy': '%1$s'},
                'lat': %d, 'long': 0, 'links': [{'href': '%s'}, {'rel': 'type', 'href': '/models/%s'}],
                'actions': {'%s': {'input': {'unit': '%1$s'}, 'forms': [{'href': '%s://device.example/'}]}}
                """.formatted(
                        id,
                        pick(WORDS),
                        pick(WORDS),
                        random.nextInt(5),
                        random.nextInt(100),
                        pick(IDS),
                        pick(IDS),
                        random.nextInt(4),
                        pick(IDS),
                        pick(WORDS),
                        pick(WORDS),
                        pick(List.of("http", "mqtt"))));
    }

    /** Returns once the Things that were given a short life have expired. */
    void run(int steps) {
        Set<String> expiring = new HashSet<>();
        for (int step = 0; step < steps; step++) {
            String id = pick(IDS);
            if (expiring.remove(id)) {
                awaitExpiry(id);
            }
            if (write(id)) {
                expiring.add(id);
                namespaceById.remove(id);
            }
        }
        expiring.forEach(this::awaitExpiry);
    }

    private void awaitExpiry(String id) {
        await().pollDelay(Duration.ZERO).until(() -> replicas.get(0).find(id).isEmpty());
    }

    /** Returns whether the Thing is about to expire. */
    private boolean write(String id) {
        RestClient replica = pick(replicas);
        String target = pick(NAMESPACES);
        int kind = namespaceById.containsKey(id) ? random.nextInt(9) : 0;
        switch (kind) {
            case 0, 1 -> replica.in(target).put(aThing(id));
            case 2 -> replica.in(target).patch(id, Json.object());
            case 3 ->
                replica.in(target)
                        .patch(
                                id,
                                Json.object().put("@type", "ex:" + pick(WORDS)).putNull("serial"));
            case 4 -> replica.put(aThing(id));
            case 5 -> replica.patch(id, Json.object().put("title", pick(WORDS)));
            case 6 -> replica.patch(id, Json.object());
            case 7 -> replica.patch(id, json("{'registration': {'ttl': 0.05}}"));
            default -> replica.delete(id);
        }
        if (kind <= 3) {
            namespaceById.put(id, target);
        } else if (kind == 8) {
            namespaceById.remove(id);
        }
        return kind == 7;
    }

    /** Writes a Thing in each namespace, so that each caller has a last event to wait for. */
    void writeInEach() {
        for (String namespace : NAMESPACES) {
            String id = "urn:x:last-in-" + namespace;
            replicas.get(0).in(namespace).put(aThing(id).put("nonce", random.nextLong()));
            namespaceById.put(id, namespace);
        }
    }
}
