package dev.wotdir.td.check;

import static dev.wotdir.Refusal.quote;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.json.Json;
import dev.wotdir.td.Part;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks of security schemes. */
final class SecurityChecks {
    private final CheckedDocument subject;
    private final JsonNode definitions;
    private final Set<String> inBase;
    private final Map<String, Set<String>> byScheme = new HashMap<>();

    private SecurityChecks(CheckedDocument subject) {
        this.subject = subject;
        definitions = subject.json().path("securityDefinitions");
        inBase = subject.uriVariablesIn(subject.base());
    }

    /** The variable of a scheme with {@code "in": "uri"} is missing from a form that uses it, or is declared again. */
    static Stream<Mistake> uriVariable(CheckedDocument subject) {
        Set<String> declared = declaredIn(subject);
        Stream<Mistake> clashes = subject.places()
                .flatMap(place -> place.at("uriVariables").members())
                .filter(variable -> declared.contains(variable.name()))
                .map(variable -> variable.mistake("is also the URI variable of a security scheme"));
        return subject.isModel() ? clashes : Stream.concat(clashes, new SecurityChecks(subject).omissions());
    }

    static Set<String> declaredIn(CheckedDocument subject) {
        return subject.parts(Part.Kind.SECURITY_SCHEME)
                .flatMap(scheme -> variableOf(scheme.json()))
                .collect(Collectors.toCollection(HashSet::new));
    }

    private static Stream<String> variableOf(JsonNode scheme) {
        return scheme.path("in").asText().equals("uri") && scheme.path("name").isTextual()
                ? Stream.of(scheme.path("name").textValue())
                : Stream.empty();
    }

    private Stream<Mistake> omissions() {
        Set<String> byDefault = neededBy(subject.json().path("security"));
        return subject.places(Part.Kind.FORM).flatMap(form -> {
            Place href = form.at("href");
            Set<String> present = subject.uriVariablesIn(href.text());
            Set<String> needed =
                    form.at("security").exists() ? neededBy(form.at("security").value()) : byDefault;
            return needed.stream()
                    .filter(variable -> !present.contains(variable))
                    .map(variable -> href.mistake("lacks the variable " + quote(variable) + " of its security scheme"));
        });
    }

    private Set<String> neededBy(JsonNode security) {
        return Json.strings(security).stream()
                .distinct()
                .flatMap(name -> byScheme.computeIfAbsent(name, this::neededByScheme).stream())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** The members of a {@code oneOf} are left out, since a consumer may choose another. */
    private Set<String> neededByScheme(String name) {
        return Stream.concat(
                        Stream.of(name), Json.strings(definitions.path(name).path("allOf")).stream())
                .flatMap(scheme -> variableOf(definitions.path(scheme)))
                .filter(variable -> !inBase.contains(variable))
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** A Thing, a form or a combo scheme names a security scheme that has no definition. */
    static Stream<Mistake> undefinedSecurity(CheckedDocument subject) {
        JsonNode definitions = subject.json().path("securityDefinitions");
        if (!subject.mustDefine("securityDefinitions") || definitions.has("tm:ref")) {
            return Stream.empty();
        }
        return subject.parts().stream()
                .flatMap(SecurityChecks::uses)
                .flatMap(Place::oneOrMany)
                .filter(name -> name.isText() && subject.isSettled(name.text()) && !definitions.has(name.text()))
                .map(name -> name.mistake("names " + quote(name.text()) + ", which is not in securityDefinitions"));
    }

    private static Stream<Place> uses(Part part) {
        Place place = Place.of(part);
        if (part.kind() == Part.Kind.THING || part.kind() == Part.Kind.FORM) {
            return Stream.of(place.at("security"));
        }
        return part.kind() == Part.Kind.SECURITY_SCHEME
                        && place.at("scheme").text().equals("combo")
                ? Stream.of(place.at("oneOf"), place.at("allOf"))
                : Stream.empty();
    }
}
