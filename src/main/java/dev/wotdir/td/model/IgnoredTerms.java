package dev.wotdir.td.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.td.Part;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds what a model says in a way that has no effect, and that instantiation therefore drops or passes on. */
public final class IgnoredTerms {
    private IgnoredTerms() {}

    public static Stream<Mistake> in(JsonNode model) {
        return Part.all(model).stream().flatMap(IgnoredTerms::in);
    }

    private static Stream<Mistake> in(Part part) {
        String relation = Links.relation(part.json());
        Stream<Mistake> ofLink =
                part.kind() == Part.Kind.LINK && Set.of("extends", "submodel").contains(relation)
                        ? Stream.of(at(part, "rel", "has no effect: the relation is tm:" + relation))
                        : Stream.empty();
        Stream<Mistake> ofMembers = part.json()
                .propertyStream()
                .map(Map.Entry::getKey)
                .flatMap(name -> advice(name, part).map(text -> at(part, name, "is ignored: " + text)).stream());
        return Stream.concat(ofLink, ofMembers);
    }

    private static Optional<String> advice(String name, Part part) {
        return switch (name) {
            case Expansion.REF -> Optional.empty();
            case Inheritance.OPTIONAL ->
                part.kind() == Part.Kind.THING ? Optional.empty() : Optional.of("it belongs at the top level");
            case Links.EXTENDS, Links.SUBMODEL -> Optional.of("it belongs in links, as the rel of a link");
            case "tm:required" ->
                Optional.of("it is from a draft, and every affordance is required unless tm:optional lists it");
            default -> name.startsWith("tm:") ? Optional.of("TD 1.1 has no such term") : Optional.empty();
        };
    }

    private static Mistake at(Part part, String member, String description) {
        return Mistake.at(Stream.concat(part.path().stream(), Stream.of(member)).toList(), description);
    }
}
