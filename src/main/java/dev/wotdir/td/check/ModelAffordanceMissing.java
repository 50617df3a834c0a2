package dev.wotdir.td.check;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.td.AffordanceKind;
import dev.wotdir.td.Json;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;

/** A TD lacks an affordance that its model does not list in {@code tm:optional}. */
final class ModelAffordanceMissing {
    private ModelAffordanceMissing() {}

    static Stream<Mistake> in(Subject subject, JsonNode model) {
        Set<String> optional = new HashSet<>(Json.strings(model.path("tm:optional")));
        Place thing = Place.root(subject.json());
        return Stream.of(AffordanceKind.values())
                .flatMap(kind -> kind.in(model).keySet().stream()
                        .filter(name -> !Subject.hasPlaceholder(name))
                        .filter(name -> !optional.contains(DanglingOptional.pointer(kind, name)))
                        .map(thing.at(kind.member())::at))
                .filter(affordance -> !affordance.exists())
                .map(affordance -> affordance.mistake("is missing, and the linked Thing Model requires it"));
    }
}
