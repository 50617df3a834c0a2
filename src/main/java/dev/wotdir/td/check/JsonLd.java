package dev.wotdir.td.check;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.td.Contexts;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Whatever makes a JSON-LD processor fail or drop a member, or is converted to RDF differently. */
final class JsonLd {
    private static final Pattern KEYWORD_LIKE = Pattern.compile("@[A-Za-z]++");

    private JsonLd() {}

    /** Adds the RDF conversion's warnings, except for fields that are already reported. */
    static Stream<Mistake> in(Subject subject, List<Mistake> rdfWarnings) {
        List<Mistake> faults = faultsIn(subject).limit(Mistake.MOST).toList();
        Set<String> reported = Stream.concat(
                        faults.stream(), UnknownContext.in(subject).limit(Mistake.MOST))
                .map(Mistake::field)
                .collect(Collectors.toSet());
        return Stream.concat(faults.stream(), rdfWarnings.stream().filter(each -> !reported.contains(each.field())));
    }

    private static Stream<Mistake> faultsIn(Subject subject) {
        Stream<Mistake> inContexts = contextEntries(subject)
                .flatMap(Place::members)
                .flatMap(term -> faultOfDefinition(term).map(term::mistake).stream());
        Stream<Mistake> inParts = subject.places()
                .flatMap(part ->
                        part.members().flatMap(member -> faultOfMember(member, part).map(member::mistake).stream()));
        return Stream.concat(inContexts, inParts);
    }

    /** The URLs and objects in every {@code @context}. */
    static Stream<Place> contextEntries(Subject subject) {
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
        return term.text().chars().anyMatch(Character::isWhitespace) && !Subject.hasPlaceholder(term.text())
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
}
