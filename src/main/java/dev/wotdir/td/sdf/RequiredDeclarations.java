package dev.wotdir.td.sdf;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.Pointers;
import dev.wotdir.td.check.Place;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The declarations of a resolved document that some {@code sdfRequired} makes mandatory (RFC 9880, section 4.5). */
final class RequiredDeclarations {
    private static final List<String> DECLARING =
            List.of("sdfProperty", "sdfAction", "sdfEvent", "sdfObject", "sdfThing", "sdfProduct", "properties");

    private final ObjectNode document;
    private final Set<JsonNode> required = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<JsonNode> declared = Collections.newSetFromMap(new IdentityHashMap<>());
    private final IdentityHashMap<JsonNode, List<JsonNode>> namedByList = new IdentityHashMap<>();
    private final List<Mistake> mistakes = new ArrayList<>();

    /** Throws a {@link Refusal} for an entry that names no declaration. */
    RequiredDeclarations(ObjectNode document) {
        this.document = document;
        collect(Place.root(document));
        if (!mistakes.isEmpty()) {
            throw Refusal.invalid(mistakes);
        }
    }

    boolean contains(JsonNode declaration) {
        return required.contains(declaration);
    }

    /** Whether an {@code sdfRequired} names nothing but declarations. One of a draft may name {@code sdfData}. */
    boolean namesOnlyDeclarations(JsonNode list) {
        return declared.containsAll(namedByList.getOrDefault(list, List.of()));
    }

    private void collect(Place definition) {
        DECLARING.forEach(group -> definition.value().path(group).forEach(declared::add));
        definition.at(SdfResolver.REQUIRED).oneOrMany().forEach(entry -> {
            List<JsonNode> named = namedBy(entry.value(), definition.value())
                    .filter(JsonNode::isObject)
                    .toList();
            required.addAll(named);
            namedByList
                    .computeIfAbsent(definition.value().path(SdfResolver.REQUIRED), list -> new ArrayList<>())
                    .addAll(named);
            if (named.isEmpty() && mistakes.size() < Mistake.MAX_REPORTED) {
                String written = entry.text().replaceFirst("^" + SdfResolver.HERE + "/", "");
                mistakes.add(entry.mistake("names " + Refusal.quote(written) + ", which is not declared"));
            }
        });
        Stream.concat(DECLARING.stream(), Stream.of("sdfData", "sdfChoice"))
                .flatMap(group -> definition.at(group).members())
                .forEach(this::collect);
        Stream.of("sdfInputData", "sdfOutputData", "items")
                .map(definition::at)
                .filter(Place::exists)
                .forEach(this::collect);
    }

    private Stream<JsonNode> namedBy(JsonNode entry, JsonNode holder) {
        String text = entry.asText();
        if (entry.isBoolean()) {
            return Stream.of(holder);
        }
        if (text.startsWith(SdfResolver.HERE + "/")) {
            return Stream.of(holder.at(text.substring(SdfResolver.HERE.length())));
        }
        if (!text.contains("#")) {
            return DECLARING.stream().map(group -> holder.path(group).path(text));
        }
        // A pointer to the original of a copied declaration means the copy.
        return Pointers.inFragment(text).stream().map(pointer -> {
            JsonPointer group = pointer.head().last();
            JsonNode copy = group == null ? MissingNode.getInstance() : holder.at(group.append(pointer.last()));
            return copy.isObject() ? copy : document.at(pointer);
        });
    }
}
