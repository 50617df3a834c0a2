package dev.wotdir.td.sdf;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.json.MergePatch;
import dev.wotdir.json.Pointers;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.model.ExpansionBudget;
import dev.wotdir.td.model.ReferenceChain;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes the resolved form of a document (RFC 9880, section 4.4), in which every {@code sdfRef} has been replaced by what it
 * points to. It also brings the drafts' lists of parameters and every {@code sdfRequired} pointer into one form.
 */
final class SdfResolver {
    static final String REF = "sdfRef";
    static final String REQUIRED = "sdfRequired";

    /** Starts a pointer from the definition that has it, as in a Relative JSON Pointer. Such a one can be copied. */
    static final String HERE = "0";

    /** Members whose keys are given names, and members that hold data. Neither can be a reference itself. */
    private static final Set<String> NAMED = Stream.concat(
                    DocumentKind.SDF_GROUPS.stream(), Stream.of("sdfChoice", "properties"))
            .collect(Collectors.toSet());

    private static final Set<String> PLAIN = Set.of("const", "default", "enum", "info", "namespace");

    private record Place(SdfFile file, JsonPointer pointer) {
        Place at(String member) {
            return new Place(file, pointer.appendProperty(member));
        }

        List<String> path() {
            return Pointers.names(pointer);
        }
    }

    private final SdfFile.Source source;
    private final ExpansionBudget budget;
    private final Map<String, List<SdfFile>> byGlobalName = new HashMap<>();

    SdfResolver(SdfFile.Source source, ExpansionBudget budget) {
        this.source = source;
        this.budget = budget;
    }

    ObjectNode resolve(SdfFile file) {
        ReferenceChain chain = budget.following(ReferenceChain.EMPTY.then(file.name()));
        return definition(file.json(), new Place(file, JsonPointer.empty()), chain, 0);
    }

    private ObjectNode definition(ObjectNode qualities, Place place, ReferenceChain chain, int depth) {
        budget.spendValue(qualities, depth);
        ObjectNode own = Json.object();
        qualities.forEachEntry((name, value) -> own.set(name, quality(name, value, place, chain, depth + 1)));
        requireInputs(own);
        if (!own.has(REF)) {
            return own;
        }
        ObjectNode original = referenced(own.remove(REF), place.at(REF), chain, depth);
        return MergePatch.apply(original, own);
    }

    private JsonNode quality(String name, JsonNode value, Place owner, ReferenceChain chain, int depth) {
        if (value.isArray() && name.equals(REQUIRED)) {
            ArrayNode entries = budget.copy((ArrayNode) value, depth);
            IntStream.range(0, entries.size()).forEach(i -> entries.set(i, relative(entries.get(i), owner)));
            return entries;
        }
        if (value.isArray() && (name.equals("sdfInputData") || name.equals("sdfOutputData"))) {
            return parameters(value, owner.at(name), chain, depth);
        }
        if (!(value instanceof ObjectNode object) || PLAIN.contains(name)) {
            return budget.copy(value, depth);
        }
        Place place = inside(owner, name);
        if (!NAMED.contains(name)) {
            return definition(object, place, chain, depth);
        }
        budget.spendValue(object, depth);
        ObjectNode group = Json.object();
        object.forEachEntry((given, each) -> group.set(
                given,
                each instanceof ObjectNode qualities
                        ? definition(qualities, inside(place, given), chain, depth + 1)
                        : budget.copy(each, depth)));
        return group;
    }

    /** A pointer repeats all the names above it, so it is charged. */
    private Place inside(Place place, String member) {
        Place inner = place.at(member);
        budget.spendValue(TextNode.valueOf(inner.pointer().toString()), 0);
        return inner;
    }

    /** Drafts list an action's or event's data as pointers. They become the members of one object. */
    private ObjectNode parameters(JsonNode pointers, Place place, ReferenceChain chain, int depth) {
        ObjectNode data = Json.object().put("type", "object");
        ObjectNode members = data.putObject("properties");
        for (JsonNode pointer : pointers) {
            String name = lastName(pointer.asText());
            if (members.has(name)) {
                throw chain.at(place.path()).broken("Two parameters have the name " + Refusal.quote(name));
            }
            members.set(name, referenced(pointer, place, chain, depth));
        }
        return data;
    }

    private static void requireInputs(ObjectNode action) {
        if (action.get("sdfInputData") instanceof ObjectNode input
                && action.path("sdfRequiredInputData").isArray()) {
            Set<JsonNode> required = new LinkedHashSet<>(Json.oneOrMany(input.path("required")));
            action.remove("sdfRequiredInputData")
                    .forEach(pointer -> required.add(TextNode.valueOf(lastName(pointer.asText()))));
            input.putArray("required").addAll(required);
        }
    }

    private static String lastName(String reference) {
        return Pointers.inFragment(reference)
                .map(pointer -> pointer.last().getMatchingProperty())
                .orElse(reference);
    }

    private static JsonNode relative(JsonNode entry, Place owner) {
        String above = owner.pointer() + "/";
        return Pointers.inFragment(entry.asText())
                .map(JsonPointer::toString)
                .filter(pointer -> pointer.startsWith(above))
                .<JsonNode>map(pointer -> TextNode.valueOf(HERE + pointer.substring(above.length() - 1)))
                .orElse(entry);
    }

    private ObjectNode referenced(JsonNode reference, Place from, ReferenceChain before, int depth) {
        ReferenceChain chain = before.at(from.path());
        if (valueAt(target(reference, from.file(), chain), chain, depth + 1) instanceof ObjectNode found) {
            budget.following(before);
            return found;
        }
        throw chain.broken("The sdfRef " + Refusal.quote(reference.asText()) + " points to no definition");
    }

    /** A pointer may pass through a definition that has an {@code sdfRef}. It then also continues in the original. */
    private JsonNode valueAt(Place place, ReferenceChain before, int depth) {
        ReferenceChain chain = budget.following(before.then(place.file().name() + "#" + place.pointer()));
        budget.spendValue(TextNode.valueOf(place.pointer().toString()), depth);
        JsonNode original = MissingNode.getInstance();
        JsonNode node = place.file().json();
        for (JsonPointer rest = place.pointer(); !rest.matches(); rest = rest.tail()) {
            if (node.path(REF).isTextual()) {
                Place target = target(node.path(REF), place.file(), chain);
                original = patched(
                        original,
                        valueAt(new Place(target.file(), target.pointer().append(rest)), chain, depth));
            }
            node = node.path(rest.getMatchingProperty());
        }
        return patched(original, node instanceof ObjectNode own ? definition(own, place, chain, depth) : node);
    }

    private static JsonNode patched(JsonNode original, JsonNode patch) {
        if (original instanceof ObjectNode target && patch instanceof ObjectNode members) {
            return MergePatch.apply(target, members);
        }
        return patch.isMissingNode() ? original : patch;
    }

    private Place target(JsonNode reference, SdfFile from, ReferenceChain chain) {
        String text = reference.isTextual() ? reference.asText() : Json.text(reference);
        String prefix = text.split("#", 2)[0];
        JsonPointer pointer = Pointers.inFragment(text)
                .filter(any -> prefix.isEmpty() || prefix.endsWith(":"))
                .orElseThrow(() -> chain.broken("The sdfRef " + Refusal.quote(text)
                        + " is no reference such as #/sdfData/level or prefix:#/sdfData/level"));
        if (prefix.isEmpty()) {
            return new Place(from, pointer);
        }
        String namespace = from.namespace(prefix.substring(0, prefix.length() - 1))
                .orElseThrow(
                        () -> chain.broken("The prefix of the sdfRef " + Refusal.quote(text) + " is not in namespace"));
        SdfFile file = from.elsewhere(namespace, pointer)
                .map(globalName -> defining(globalName, from, chain))
                .orElse(from);
        return new Place(file, pointer);
    }

    /** Of several files with the definition, one in the same folder is meant. */
    private SdfFile defining(String globalName, SdfFile from, ReferenceChain chain) {
        List<SdfFile> all = byGlobalName.computeIfAbsent(globalName, name -> {
            budget.spendLookup();
            return source.defining(name);
        });
        List<SdfFile> near = all.stream()
                .filter(file -> folderOf(file).equals(folderOf(from)))
                .toList();
        List<SdfFile> meant = near.isEmpty() ? all : near;
        if (meant.isEmpty()) {
            throw chain.broken("No SDF file here defines " + Refusal.quote(globalName));
        }
        if (meant.size() > 1) {
            throw chain.broken("Both " + Refusal.quote(meant.get(0).name()) + " and "
                    + Refusal.quote(meant.get(1).name()) + " define " + Refusal.quote(globalName));
        }
        return meant.get(0);
    }

    private static String folderOf(SdfFile file) {
        return file.name().substring(0, file.name().lastIndexOf('/') + 1);
    }
}
