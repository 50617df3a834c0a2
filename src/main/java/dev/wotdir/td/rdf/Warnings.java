package dev.wotdir.td.rdf;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Collects the places where a conversion differs from a JSON-LD processor. A warning is stored by the object that
 * contains it, and its path is found afterwards, so that conversions need not track paths.
 */
final class Warnings {
    /** For a conversion whose warnings are not needed. It records nothing, and so can be shared. */
    static final Warnings UNWANTED = new Warnings(0);

    private final int limit;
    private final IdentityHashMap<JsonNode, Set<Mistake>> byHolder = new IdentityHashMap<>();
    private int count;

    Warnings(int limit) {
        this.limit = limit;
    }

    /** Whether more warnings would still be recorded. */
    boolean areWanted() {
        return count < limit;
    }

    void add(Member member, String description) {
        add(member.holder(), member.name(), description);
    }

    void add(JsonNode holder, String field, String description) {
        if (areWanted()
                && byHolder.computeIfAbsent(holder, any -> new LinkedHashSet<>())
                        .add(new Mistake(field, description))) {
            count++;
        }
    }

    /** With their whole paths, outer objects first. */
    List<Mistake> in(JsonNode document) {
        List<Mistake> found = new ArrayList<>();
        collect(document, new ArrayDeque<>(), found);
        return found;
    }

    private void collect(JsonNode node, Deque<Object> path, List<Mistake> found) {
        for (Mistake warning : byHolder.getOrDefault(node, Set.of())) {
            path.addLast(warning.field());
            found.add(Mistake.at(path, warning.description()));
            path.removeLast();
        }
        Iterator<String> names = node.fieldNames();
        int index = 0;
        for (JsonNode child : node) {
            path.addLast(node.isArray() ? index++ : names.next());
            collect(child, path, found);
            path.removeLast();
        }
    }
}
