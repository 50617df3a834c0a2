package dev.wotdir.td.check;

import static dev.wotdir.Refusal.quote;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.td.AffordanceKind;
import dev.wotdir.td.Json;
import java.util.Set;
import java.util.stream.Stream;

/** An affordance of a TD leaves out or changes what its model says about it. */
final class ModelMismatch {
    /** Members that each instance may set differently from its model. */
    private static final Set<String> FREE =
            Set.of("title", "titles", "description", "descriptions", "forms", "$comment");

    /** Members whose keys are names chosen by the author, and not TD terms. */
    private static final Set<String> NAMED = Set.of("properties", "uriVariables");

    /** Terms that are false when they are left out. */
    private static final Set<String> FLAGS = Set.of("readOnly", "writeOnly", "observable", "safe", "idempotent");

    private ModelMismatch() {}

    static Stream<Mistake> in(Subject subject, JsonNode model) {
        return Stream.of(AffordanceKind.values())
                .flatMap(kind -> Place.root(subject.json())
                        .at(kind.member())
                        .members()
                        .filter(affordance -> model.path(kind.member()).has(affordance.name()))
                        .flatMap(affordance ->
                                between(model.path(kind.member()).path(affordance.name()), affordance, false)));
    }

    private static Stream<Mistake> between(JsonNode modelled, Place actual, boolean holdsNames) {
        if (!actual.exists()) {
            boolean implied = FLAGS.contains(actual.name()) && !modelled.booleanValue();
            return implied
                    ? Stream.empty()
                    : Stream.of(actual.mistake("is missing, but the linked Thing Model has it"));
        }
        if (modelled.isObject() && actual.value().isObject()) {
            return modelled.propertyStream()
                    .filter(member -> !Subject.hasPlaceholder(member.getKey()))
                    .filter(member -> holdsNames || isBinding(member.getKey()))
                    .flatMap(member -> between(
                            member.getValue(),
                            actual.at(member.getKey()),
                            !holdsNames && NAMED.contains(member.getKey())));
        }
        String expected = Json.text(modelled);
        return Subject.hasPlaceholder(expected) || modelled.equals(ModelMismatch::compare, actual.value())
                ? Stream.empty()
                : Stream.of(actual.mistake("differs from the linked Thing Model, which has " + quote(expected)));
    }

    private static boolean isBinding(String term) {
        return !FREE.contains(term) && !term.startsWith("tm:");
    }

    /** Zero for equal scalars, however their numbers are written. */
    private static int compare(JsonNode one, JsonNode other) {
        if (one.isNumber() && other.isNumber()) {
            return Double.compare(one.doubleValue(), other.doubleValue());
        }
        return one.equals(other) ? 0 : 1;
    }
}
