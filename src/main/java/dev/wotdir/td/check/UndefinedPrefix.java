package dev.wotdir.td.check;

import static dev.wotdir.Refusal.quote;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.td.Json;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A compact IRI whose prefix no context defines; reported once for each prefix. */
final class UndefinedPrefix {
    private record Use(String term, Place place) {}

    private static final JsonNode STANDARD = Json.resource("/context/prefixes.json");
    private static final Set<String> IRI_SCHEMES = Set.of("urn", "did", "tag", "mailto", "tel", "data", "dtmi");
    private static final Set<String> WITH_TERM_VALUES = Set.of("@type", "unit", "scheme", "subprotocol", "rel");
    private static final Pattern PREFIX = Pattern.compile("([A-Za-z][\\w.-]*+):(?!//)\\S");

    private UndefinedPrefix() {}

    static Stream<Mistake> in(Subject subject) {
        if (subject.inherits() || UnknownContext.in(subject).findAny().isPresent()) {
            return Stream.empty();
        }
        Set<String> passed = new HashSet<>(IRI_SCHEMES);
        STANDARD.fieldNames().forEachRemaining(passed::add);
        JsonLd.contextEntries(subject).flatMap(Place::members).map(Place::name).forEach(passed::add);
        return subject.places()
                .flatMap(Place::members)
                .flatMap(UndefinedPrefix::uses)
                .flatMap(use -> {
                    Matcher prefix = PREFIX.matcher(use.term());
                    return prefix.lookingAt() && passed.add(prefix.group(1))
                            ? Stream.of(use.place()
                                    .mistake("has the prefix " + quote(prefix.group(1))
                                            + ", which @context does not define"))
                            : Stream.empty();
                });
    }

    private static Stream<Use> uses(Place member) {
        if (WITH_TERM_VALUES.contains(member.name())) {
            return member.oneOrMany().map(value -> new Use(value.text(), value));
        }
        if (!member.name().contains(":")) {
            return Stream.empty();
        }
        Stream<Use> nested = member.oneOrMany()
                .filter(value -> !value.at("@context").exists())
                .flatMap(Place::members)
                .flatMap(UndefinedPrefix::uses);
        return Stream.concat(Stream.of(new Use(member.name(), member)), nested);
    }
}
