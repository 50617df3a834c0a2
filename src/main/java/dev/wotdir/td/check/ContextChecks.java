package dev.wotdir.td.check;

import static dev.wotdir.Refusal.quote;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.td.Contexts;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks of JSON-LD contexts and keywords. */
final class ContextChecks {
    private static final Pattern KEYWORD_LIKE = Pattern.compile("@[A-Za-z]++");

    private static final Set<String> KNOWN = Set.of(Contexts.TD_1_0, Contexts.TD_1_1, Contexts.DISCOVERY);

    private record Use(String term, Place place) {}

    private static final Set<String> WITH_TERM_VALUES = Set.of("@type", "unit", "scheme", "subprotocol", "rel");
    private static final Pattern PREFIX = Pattern.compile("([A-Za-z][\\w.-]*+):(?!//)\\S");

    private ContextChecks() {}

    /** What a JSON-LD processor would refuse or drop, and the RDF warnings for fields that are not yet reported. */
    static Stream<Mistake> jsonLd(CheckedDocument subject, List<Mistake> rdfWarnings) {
        List<Mistake> faults = faultsIn(subject).limit(Mistake.MAX_REPORTED).toList();
        Set<String> reported = Stream.concat(
                        faults.stream(), unknownContext(subject).limit(Mistake.MAX_REPORTED))
                .map(Mistake::field)
                .collect(Collectors.toSet());
        return Stream.concat(faults.stream(), rdfWarnings.stream().filter(each -> !reported.contains(each.field())));
    }

    private static Stream<Mistake> faultsIn(CheckedDocument subject) {
        Stream<Mistake> inContexts = contextEntries(subject)
                .flatMap(Place::members)
                .flatMap(term -> faultOfDefinition(term).map(term::mistake).stream());
        Stream<Mistake> inParts = subject.places()
                .flatMap(part ->
                        part.members().flatMap(member -> faultOfMember(member, part).map(member::mistake).stream()));
        return Stream.concat(inContexts, inParts);
    }

    /** The URLs and objects in every {@code @context}. */
    static Stream<Place> contextEntries(CheckedDocument subject) {
        return subject.places().flatMap(part -> part.at("@context").oneOrMany());
    }

    private static Optional<String> faultOfDefinition(Place term) {
        JsonNode value = term.value();
        if (term.name().startsWith("@")) {
            return term.name().equals("@version") && !value.isNumber()
                    ? Optional.of("has to be the number 1.1")
                    : unknownKeyword(term.name());
        }
        if (term.name().isEmpty()) {
            return Optional.of("defines an empty term");
        }
        if (!value.isTextual() && !value.isObject() && !value.isNull()) {
            return Optional.of("is no term definition: a string, an object or null is expected");
        }
        return term.text().chars().anyMatch(Character::isWhitespace) && !CheckedDocument.hasPlaceholder(term.text())
                ? Optional.of("has white space, so it is no IRI")
                : Optional.empty();
    }

    private static Optional<String> faultOfMember(Place member, Place part) {
        if (member.name().equals("@id") && part.at("id").exists()) {
            return Optional.of("collides with id, which is its alias in the TD context");
        }
        if (member.name().equals("@id") && !member.isText()) {
            return Optional.of("has to be a string");
        }
        if (member.name().equals("@type") && !member.oneOrMany().allMatch(Place::isText)) {
            return Optional.of("has to be a string or an array of strings");
        }
        return unknownKeyword(member.name());
    }

    private static Optional<String> unknownKeyword(String name) {
        return KEYWORD_LIKE.matcher(name).matches() && !Contexts.KEYWORDS.contains(name)
                ? Optional.of("is no JSON-LD keyword, so a processor drops it")
                : Optional.empty();
    }

    /** A context is not one of W3C's. It is never fetched, so its terms cannot be checked. */
    static Stream<Mistake> unknownContext(CheckedDocument subject) {
        return contextEntries(subject)
                .filter(entry -> entry.isText() && !KNOWN.contains(entry.text()))
                .map(entry -> entry.mistake("names the context " + quote(entry.text())
                        + ", which is not fetched; prefixes were not checked"));
    }

    /** A compact IRI whose prefix no context defines; reported once for each prefix. */
    static Stream<Mistake> undefinedPrefix(CheckedDocument subject) {
        if (subject.inherits() || unknownContext(subject).findAny().isPresent()) {
            return Stream.empty();
        }
        Set<String> passed = new HashSet<>();

        contextEntries(subject).flatMap(Place::members).map(Place::name).forEach(passed::add);
        return subject.places()
                .flatMap(Place::members)
                .flatMap(ContextChecks::uses)
                .flatMap(use -> {
                    Matcher prefix = PREFIX.matcher(use.term());
                    if (!prefix.lookingAt()
                            || Contexts.isStandardPrefix(prefix.group(1))
                            || !passed.add(prefix.group(1))) {
                        return Stream.empty();
                    }
                    String description =
                            "has the prefix " + quote(prefix.group(1)) + ", which @context does not define";
                    return Stream.of(use.place().mistake(description));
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
                .flatMap(ContextChecks::uses);
        return Stream.concat(Stream.of(new Use(member.name(), member)), nested);
    }
}
