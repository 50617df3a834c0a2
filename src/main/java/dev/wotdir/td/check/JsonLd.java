package dev.wotdir.td.check;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What makes a JSON-LD processor fail or drop a member, as far as that shows without loading a context. */
final class JsonLd {
    private static final Pattern KEYWORD_LIKE = Pattern.compile("@[A-Za-z]++");
    private static final Set<String> KEYWORDS = Set.of(("@base @container @context @direction @graph @id @import "
                    + "@included @index @json @language @list @nest @none @prefix @propagate @protected @reverse @set "
                    + "@type @value @version @vocab")
            .split(" ", -1));

    private JsonLd() {}

    static Stream<Mistake> in(Subject subject) {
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
        return KEYWORD_LIKE.matcher(name).matches() && !KEYWORDS.contains(name)
                ? Optional.of("is no JSON-LD keyword, so a processor drops it")
                : Optional.empty();
    }
}
