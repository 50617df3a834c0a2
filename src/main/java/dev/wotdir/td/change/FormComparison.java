package dev.wotdir.td.change;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.Defaults;
import dev.wotdir.td.Part;
import dev.wotdir.td.check.Place;
import dev.wotdir.uri.References;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Compares how two versions of a model are reached. A consumer reads addresses from the TD, so only the operations,
 * content types, protocols and security schemes count. What either version leaves to its Things is not compared.
 */
final class FormComparison {
    private static final String OPEN = "nosec";

    private final Place oldModel;
    private final Place newModel;
    private final Consumer<Mistake> note;
    private final Runnable check;
    private final Optional<String> oldBase;
    private final Optional<String> newBase;

    FormComparison(Place oldModel, Place newModel, Consumer<Mistake> note, Runnable check) {
        this.oldModel = oldModel;
        this.newModel = newModel;
        this.note = note;
        this.check = check;
        this.oldBase = References.scheme(oldModel.at("base").text());
        this.newBase = References.scheme(newModel.at("base").text());
    }

    void compareThing() {
        if (oldBase.isPresent() && newBase.isPresent() && !oldBase.equals(newBase)) {
            note.accept(newModel.at("base").mistake("no longer has the scheme " + Refusal.quote(oldBase.get())));
        }
        List<String> before = security(oldModel.value(), oldModel);
        List<String> after = security(newModel.value(), newModel);
        if (!before.isEmpty() && !after.isEmpty() && !after.equals(before) && !after.contains(OPEN)) {
            note.accept(newModel.at("security")
                    .mistake("changes from " + Refusal.quote(before.get(0)) + " to " + Refusal.quote(after.get(0))));
        }
        compare(Part.Kind.THING, oldModel, newModel);
    }

    /** For the forms of an affordance, or of the Thing. A change of the base or the Thing's security is not repeated. */
    void compare(Part.Kind kind, Place old, Place now) {
        List<Part> before = forms(kind, old);
        List<Part> after = forms(kind, now);
        Place place = now.at("forms");
        Optional<String> base = oldBase.filter(scheme -> oldBase.equals(newBase));
        List<Function<Part, List<String>>> aspects = List.of(
                Defaults::operations,
                form -> List.of(Defaults.contentTypeOf(form.json())),
                form -> References.scheme(form.json().path("href").asText()).or(() -> base).stream()
                        .toList());
        aspects.forEach(aspect -> requireOffered(
                before.stream().map(aspect).toList(), after.stream().map(aspect).toList(), place));
        if (Stream.concat(before.stream(), after.stream())
                .anyMatch(form -> form.json().has("security"))) {
            List<List<String>> needed =
                    after.stream().map(form -> security(form.json(), newModel)).toList();
            if (!needed.contains(List.of(OPEN))) {
                requireOffered(
                        before.stream()
                                .map(form -> security(form.json(), oldModel))
                                .toList(),
                        needed,
                        place);
            }
        }
    }

    private static List<Part> forms(Part.Kind kind, Place owner) {
        return owner.at("forms")
                .oneOrMany()
                .filter(form -> form.value().isObject())
                .map(form -> new Part(
                        Part.Kind.FORM,
                        (ObjectNode) form.value(),
                        List.of(),
                        Optional.of(new Part(kind, (ObjectNode) owner.value(), List.of(), Optional.empty()))))
                .toList();
    }

    /** Each list is what one form offers. A form that does not say may still offer anything. */
    private void requireOffered(List<List<String>> before, List<List<String>> after, Place forms) {
        Set<String> offered = after.stream().flatMap(List::stream).collect(Collectors.toSet());
        if (!after.isEmpty() && !after.contains(List.<String>of())) {
            before.stream()
                    .flatMap(List::stream)
                    .distinct()
                    .filter(offer -> !offered.contains(offer))
                    .forEach(offer -> note.accept(forms.mistake("no longer offer " + Refusal.quote(offer))));
        }
    }

    /** One text for the schemes that a form or the Thing uses, with the members of combos. Empty if it names none. */
    private List<String> security(JsonNode user, Place model) {
        Deque<String> names =
                new ArrayDeque<>(Json.strings((user.has("security") ? user : model.value()).path("security")));
        Set<String> seen = new HashSet<>();
        Set<String> schemes = new TreeSet<>();
        while (!names.isEmpty()) {
            check.run();
            String name = names.remove();
            JsonNode definition = model.value().path("securityDefinitions").path(name);
            if (!definition.path("scheme").asText().equals("combo")) {
                schemes.add(definition.path("scheme").asText(name));
            } else if (seen.add(name)) {
                Stream.of("oneOf", "allOf").forEach(list -> names.addAll(Json.strings(definition.path(list))));
            }
        }
        return schemes.isEmpty()
                ? List.of()
                : List.of(schemes.stream().map(Refusal::shortened).limit(20).collect(Collectors.joining(", ")));
    }
}
