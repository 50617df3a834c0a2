package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fills in {@code {{NAME}}}, and remembers the names that have no value. Values are not searched for placeholders. */
public final class Placeholders {
    public static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{([ -~&&[^{}]]++)}}");

    private final ObjectNode values;
    private final ExpansionBudget budget;
    private final Set<String> unfilled = new HashSet<>();
    private final Map<String, Mistake> missing = new LinkedHashMap<>();

    Placeholders(ObjectNode values, ExpansionBudget budget) {
        this.values = values;
        this.budget = budget;
    }

    public static Stream<String> namesIn(String text) {
        return PLACEHOLDER.matcher(text).results().map(found -> found.group(1));
    }

    public static boolean isAbsentFrom(String text) {
        return !PLACEHOLDER.matcher(text).find();
    }

    /** A copy of a model in which the placeholders that have a value are replaced by it. */
    ObjectNode fill(Model model) {
        return fillMembers(model.json(), new ArrayDeque<>());
    }

    /** Notes the placeholders without a value in something that is needed of a model. Those in what is left out are not. */
    void noteMissingIn(JsonNode needed, String address) {
        if (!unfilled.isEmpty()) {
            noteMissingIn(needed, address, new ArrayDeque<>());
        }
    }

    private void noteMissingIn(JsonNode value, String address, Deque<Object> path) {
        Stream<String> texts =
                Stream.of(value.asText(), path.isEmpty() ? "" : path.getLast().toString());
        texts.flatMap(Placeholders::namesIn)
                .filter(unfilled::contains)
                .forEach(name -> missing.computeIfAbsent(name, absent -> missingAt(absent, address, path)));
        BiConsumer<Object, JsonNode> visit = (step, inner) -> {
            path.addLast(step);
            noteMissingIn(inner, address, path);
            path.removeLast();
        };
        value.forEachEntry(visit);
        IntStream.range(0, value.isArray() ? value.size() : 0).forEach(i -> visit.accept(i, value.get(i)));
    }

    /** Refuses the request if any missing placeholder was noted. */
    void requireNoneMissing() {
        if (!missing.isEmpty()) {
            String names = missing.keySet().stream()
                    .limit(Mistake.MAX_REPORTED)
                    .map(Refusal::quote)
                    .collect(Collectors.joining(", "));
            throw Refusal.invalid(
                    "These placeholders have no value: " + names + ".",
                    missing.values().stream().limit(Mistake.MAX_REPORTED).toList());
        }
    }

    private ObjectNode fillMembers(ObjectNode object, Deque<Object> path) {
        ObjectNode filled = Json.object();
        for (var member : object.properties()) {
            path.addLast(member.getKey());
            String name = fillText(member.getKey());
            if (filled.replace(name, fillValue(member.getValue(), path)) != null) {
                throw Refusal.invalid(List.of(
                        Mistake.at(path, "gets the name " + Refusal.quote(name) + ", which another member has")));
            }
            path.removeLast();
        }
        return filled;
    }

    private JsonNode fillValue(JsonNode value, Deque<Object> path) {
        if (value instanceof ObjectNode object) {
            return fillMembers(object, path);
        }
        if (value.isArray()) {
            ArrayNode filled = Json.array();
            for (JsonNode item : value) {
                path.addLast(filled.size());
                filled.add(fillValue(item, path));
                path.removeLast();
            }
            return filled;
        }
        if (!value.isTextual()) {
            return value;
        }
        Matcher whole = PLACEHOLDER.matcher(value.asText());
        return whole.matches() && values.has(whole.group(1))
                ? budget.copy(values.path(whole.group(1)), path.size())
                : TextNode.valueOf(fillText(value.asText()));
    }

    private String fillText(String text) {
        return PLACEHOLDER.matcher(text).replaceAll(found -> {
            String name = found.group(1);
            if (!values.has(name)) {
                unfilled.add(name);
                return Matcher.quoteReplacement(found.group());
            }
            JsonNode value = budget.copy(values.path(name), 0);
            return Matcher.quoteReplacement(value.isTextual() ? value.asText() : Json.text(value));
        });
    }

    private Mistake missingAt(String name, String address, Deque<Object> path) {
        String field = Mistake.at(path, "").field();
        budget.spendText(field);
        return new Mistake(
                "placeholders." + name,
                "is missing, and " + Refusal.quote(address) + " needs it at " + Refusal.quote(field));
    }
}
