package dev.wotdir.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Seeded JSON with few distinct names and values, so that documents overlap. */
public final class RandomJson {
    private static final List<String> NAMES = List.of("a", "b", "c", "é", "x y");
    private static final List<String> SCALARS =
            List.of("null", "true", "false", "0", "1", "1.0", "1e0", "-2.50", "\"\"", "\"a\"", "\"1\"", "\"温\\n😀\"");

    private final Random random;

    public RandomJson(Random random) {
        this.random = random;
    }

    public <T> T pick(List<T> options) {
        return options.get(random.nextInt(options.size()));
    }

    public ObjectNode object(int depth) {
        ObjectNode object = Json.object();
        for (int i = random.nextInt(5); i > 0; i--) {
            object.set(pick(NAMES), value(depth - 1));
        }
        return object;
    }

    public JsonNode value(int depth) {
        return switch (depth <= 0 ? 0 : random.nextInt(5)) {
            case 1, 2 -> object(depth);
            case 3 ->
                Json.array()
                        .addAll(Stream.generate(() -> value(depth - 1))
                                .limit(random.nextInt(3))
                                .toList());
            default -> Json.parse(pick(SCALARS), 1);
        };
    }

    /** A copy without the members whose value is null, which a merge patch cannot express. */
    public static JsonNode withoutNulls(JsonNode value) {
        if (!value.isObject()) {
            return value;
        }
        ObjectNode copy = Json.object();
        value.forEachEntry((name, member) -> {
            if (!member.isNull()) {
                copy.set(name, withoutNulls(member));
            }
        });
        return copy;
    }
}
