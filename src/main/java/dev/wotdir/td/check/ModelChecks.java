package dev.wotdir.td.check;

import static dev.wotdir.Refusal.quote;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.json.Json;
import dev.wotdir.td.AffordanceKind;
import dev.wotdir.td.model.IgnoredTerms;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks that involve a Thing Model. */
final class ModelChecks {
    /** Members that each instance may set differently from its model. */
    private static final Set<String> FREE =
            Set.of("title", "titles", "description", "descriptions", "forms", "$comment");

    /** Members whose keys are names chosen by the author, and not TD terms. */
    private static final Set<String> NAMED = Set.of("properties", "uriVariables");

    /** Terms that are false when they are left out. */
    private static final Set<String> FLAGS = Set.of("readOnly", "writeOnly", "observable", "safe", "idempotent");

    private ModelChecks() {}

    /** A model's {@code tm:optional} points to an affordance that the model does not have. */
    static Stream<Mistake> danglingOptional(CheckedDocument subject) {
        if (!subject.isModel() || subject.inherits()) {
            return Stream.empty();
        }
        Set<String> affordances = Stream.of(AffordanceKind.values())
                .flatMap(kind -> kind.in(subject.json()).keySet().stream().map(kind::pointer))
                .collect(Collectors.toSet());
        Stream<Place> entries = Place.root(subject.json()).at("tm:optional").oneOrMany();
        return entries.filter(at -> at.isText() && subject.isSettled(at.text()) && !affordances.contains(at.text()))
                .map(at -> at.mistake("points to " + quote(at.text()) + ", which is no affordance of this model"));
    }

    static Stream<Mistake> ignoredTerms(CheckedDocument subject) {
        return subject.isModel() ? IgnoredTerms.in(subject.json()) : Stream.empty();
    }

    /** A TD lacks an affordance that its model does not list in {@code tm:optional}. */
    static Stream<Mistake> missingAffordance(JsonNode td, JsonNode model) {
        Set<String> optional = new HashSet<>(Json.strings(model.path("tm:optional")));
        Place thing = Place.root(td);
        return Stream.of(AffordanceKind.values())
                .flatMap(kind -> kind.in(model).keySet().stream()
                        .filter(name -> !CheckedDocument.hasPlaceholder(name))
                        .filter(name -> !optional.contains(kind.pointer(name)))
                        .map(thing.at(kind.member())::at))
                .filter(affordance -> !affordance.exists())
                .map(affordance -> affordance.mistake("is missing, and the linked Thing Model requires it"));
    }

    /** An affordance of a TD leaves out or changes what its model says about it. */
    static Stream<Mistake> mismatch(JsonNode td, JsonNode model) {
        return Stream.of(AffordanceKind.values()).flatMap(kind -> {
            JsonNode modelled = model.path(kind.member());
            Stream<Place> actual = Place.root(td).at(kind.member()).members();
            return actual.filter(affordance -> modelled.has(affordance.name()))
                    .flatMap(affordance -> between(modelled.path(affordance.name()), affordance, false));
        });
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
                    .filter(member -> !CheckedDocument.hasPlaceholder(member.getKey()))
                    .filter(member -> holdsNames || isBinding(member.getKey()))
                    .flatMap(member -> between(
                            member.getValue(),
                            actual.at(member.getKey()),
                            !holdsNames && NAMED.contains(member.getKey())));
        }
        String expected = Json.text(modelled);
        return CheckedDocument.hasPlaceholder(expected) || modelled.equals(ModelChecks::compare, actual.value())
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

    /** A Thing has more than one link to a model. */
    static Stream<Mistake> multipleTypeLinks(CheckedDocument subject) {
        return subject.links("type")
                .skip(1)
                .map(link -> link.mistake("is a further link with rel 'type'; only one is allowed"));
    }
}
