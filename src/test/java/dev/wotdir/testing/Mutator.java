package dev.wotdir.testing;

import static dev.wotdir.testing.Samples.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** Makes small, seeded changes to documents, with the names and values that a schema cares about. */
public final class Mutator {
    private static final String ODD_VALUES = """
            {'values': [null, true, 0, -1, 1, 2.0, 1.5, '', 'text', 'ex:term', ':', 'urn:example:é', 'a b', 'x{?y}', '16x16',
              'de', 'en-GB', 'zh-min-nan', 'i-ami', 'de-CH-1996-a-bc-x-y', 'x-a', 'en-', 'en-a', 'abcdefghi', 'en-GB-GB',
              '2031-01-01T00:00:00Z', '2031-01-01T00:00:00', '2031-02-30T00:00:00+01:00', [], {}, [1], ['a'], ['a', 'b'],
              ['a', 'a'], [{}], [[]], {'a': 1}, {'a': 'b'}, {'a': {}}, {'href': 'x'}, [{'href': 'x'}], {'instance': '1'},
              {'contentType': 'x'}, {'scheme': 'combo', 'oneOf': ['a', 'b']}, {'scheme': 'combo', 'allOf': ['a', 'b']},
              {'scheme': 'auto'}, [{'href': 'x', 'rel': 'icon'}], {'ttl': 5}, '{{NAME}}', '/properties/a', '#/properties/a']}
            """;

    private final Random random;
    private final RandomJson choice;
    private final List<String> names;
    private final List<JsonNode> constants;
    private final List<JsonNode> odd = Json.oneOrMany(json(ODD_VALUES).path("values"));

    public Mutator(long seed, W3cSchema... schemas) {
        this(
                seed,
                Stream.of(schemas).flatMap(W3cSchema::names).toList(),
                Stream.of(schemas).flatMap(W3cSchema::constants).toList());
    }

    public Mutator(long seed, List<String> names, List<JsonNode> constants) {
        random = new Random(seed);
        choice = new RandomJson(random);
        this.names = names;
        this.constants = constants;
    }

    public JsonNode mutate(JsonNode original) {
        JsonNode document = original.deepCopy();
        for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
            change(somewhereIn(document));
        }
        return document;
    }

    /** A random walk, so that the few security schemes are hit as often as the many properties. */
    private JsonNode somewhereIn(JsonNode node) {
        List<JsonNode> inner =
                node.valueStream().filter(JsonNode::isContainerNode).toList();
        return inner.isEmpty() || random.nextInt(5) == 0 ? node : somewhereIn(choice.pick(inner));
    }

    private void change(JsonNode container) {
        JsonNode value = choice.pick(random.nextInt(3) == 0 ? constants : odd).deepCopy();
        int action = container.isEmpty() ? 0 : random.nextInt(5);
        if (container instanceof ObjectNode object) {
            String name = choice.pick(
                    action < 3
                            ? names
                            : object.propertyStream().map(Map.Entry::getKey).toList());
            if (action == 4) {
                object.remove(name);
            } else {
                object.set(name, value);
            }
        } else if (action < 3) {
            ((ArrayNode) container).insert(random.nextInt(container.size() + 1), value);
        } else {
            ((ArrayNode) container).remove(random.nextInt(container.size()));
        }
    }
}
