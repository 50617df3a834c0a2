package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.AffordanceKind;
import dev.wotdir.uri.Percent;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A form for each affordance that has none. Its strings may contain {@code {kind}}, {@code {name}} and {@code {part}}. */
public record FormTemplate(ObjectNode form) {
    private static final Pattern VARIABLE = Pattern.compile("\\{(kind|name|part)}");

    public FormTemplate {
        if (!form.path("href").isTextual()) {
            throw Refusal.invalidField("form.href", "must be a string, such as {kind}/{name}");
        }
    }

    /** The values of the variables for one form. {@code part} has the instance names from the main Thing down. */
    private record Values(AffordanceKind kind, String name, List<String> part) {
        String fill(String text, UnaryOperator<String> escape, ExpansionBudget budget) {
            return VARIABLE.matcher(text).replaceAll(variable -> {
                String value = switch (variable.group(1)) {
                    case "kind" -> kind.member();
                    case "name" -> escape.apply(name);
                    default ->
                        part.stream().map(step -> escape.apply(step) + "/").collect(Collectors.joining());
                };
                budget.spendText(value);
                return Matcher.quoteReplacement(value);
            });
        }
    }

    /** Also completes the forms that a model has left without an {@code href}, as TD 1.1 lets it. */
    void applyTo(ObjectNode td, List<String> part, ExpansionBudget budget, Consumer<Mistake> warn) {
        for (AffordanceKind kind : AffordanceKind.values()) {
            kind.in(td).forEach((name, value) -> {
                if (value instanceof ObjectNode affordance) {
                    if (!affordance.has("forms") || affordance.path("forms").equals(Json.array())) {
                        affordance.putArray("forms").addObject();
                    }
                    affordance
                            .path("forms")
                            .forEach(own -> complete(own, affordance, new Values(kind, name, part), budget));
                }
            });
        }
        removeWithoutOperation(td, warn);
        for (JsonNode own : td.path("forms")) {
            Stream.of(AffordanceKind.values())
                    .filter(kind -> Json.strings(own.path("op")).stream().anyMatch(op -> op.endsWith(kind.member())))
                    .findFirst()
                    .ifPresent(kind -> complete(own, td, new Values(kind, "", part), budget));
        }
    }

    /** A form of the Thing itself has no default operation, so one that names none cannot be completed. */
    private static void removeWithoutOperation(ObjectNode td, Consumer<Mistake> warn) {
        if (td.get("forms") instanceof ArrayNode forms && forms.valueStream().anyMatch(own -> !own.has("op"))) {
            warn.accept(new Mistake("forms", "has an entry without op, which is left out"));
            if (forms.removeIf(own -> !own.has("op")).isEmpty()) {
                td.remove("forms");
            }
        }
    }

    private void complete(JsonNode own, JsonNode owner, Values values, ExpansionBudget budget) {
        if (!(own instanceof ObjectNode target) || target.has("href")) {
            return;
        }
        ObjectNode filled = (ObjectNode) filled(budget.copy(form, 3), values, budget);
        // A colon would turn the first segment of a relative reference into a scheme.
        String href = values.fill(
                form.path("href").asText(), text -> Percent.encode(text).replace(":", "%3A"), budget);
        filled.put("href", values.name().isEmpty() ? href.replaceFirst("/$", "") : href);
        if (filled.has("op")) {
            ArrayNode fitting = Json.array();
            Json.strings(filled.path("op")).stream()
                    .filter(op -> fits(op, values.kind(), owner))
                    .forEach(fitting::add);
            if (fitting.isEmpty()) {
                filled.remove("op");
            } else if (filled.path("op").isArray()) {
                filled.set("op", fitting);
            }
        }
        filled.forEachEntry(target::putIfAbsent);
    }

    /** An operation that the standard lacks is kept, so that validation names it. */
    private static boolean fits(String op, AffordanceKind kind, JsonNode affordance) {
        if (Stream.of(AffordanceKind.values())
                .anyMatch(other -> other != kind && other.operations().contains(op))) {
            return false;
        }
        return switch (op) {
            case "writeproperty" -> !affordance.path("readOnly").booleanValue();
            case "readproperty" -> !affordance.path("writeOnly").booleanValue();
            case "observeproperty", "unobserveproperty" ->
                affordance.path("observable").booleanValue()
                        && !affordance.path("writeOnly").booleanValue();
            default -> true;
        };
    }

    private static JsonNode filled(JsonNode value, Values values, ExpansionBudget budget) {
        if (value instanceof ObjectNode object) {
            object.properties().forEach(member -> member.setValue(filled(member.getValue(), values, budget)));
        } else if (value instanceof ArrayNode items) {
            IntStream.range(0, items.size()).forEach(i -> items.set(i, filled(items.get(i), values, budget)));
        }
        return value.isTextual() ? TextNode.valueOf(values.fill(value.asText(), text -> text, budget)) : value;
    }
}
