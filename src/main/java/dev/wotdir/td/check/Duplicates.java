package dev.wotdir.td.check;

import dev.wotdir.Mistake;
import dev.wotdir.json.Json;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;

/**
 * Collects repeated keys while a text is parsed, since its tree no longer has them.
 *
 * @param names repeated names of affordances and definitions, which must be unique
 * @param members other repeated keys, which RFC 8259 only advises against
 */
record Duplicates(List<Mistake> names, List<Mistake> members) {
    private static final Set<String> NAMED =
            Set.of("properties", "actions", "events", "securityDefinitions", "schemaDefinitions");

    /** Whether a mistake that {@link Json#parse} found is a key with two different values. */
    static boolean isConflict(Mistake mistake) {
        return mistake.description().startsWith("is given twice");
    }

    Duplicates() {
        this(new ArrayList<>(), new ArrayList<>());
    }

    void note(Deque<Object> path) {
        List<Mistake> mistakes =
                path.size() == 2 && NAMED.contains(path.getFirst().toString()) ? names : members;
        if (mistakes.size() < Mistake.MAX_REPORTED) {
            mistakes.add(Mistake.at(path, "is given twice"));
        }
    }
}
