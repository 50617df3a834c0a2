package dev.wotdir.td.check;

import static dev.wotdir.Refusal.quote;

import dev.wotdir.Mistake;
import dev.wotdir.td.AffordanceKind;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A model's {@code tm:optional} points to an affordance that the model does not have. */
final class DanglingOptional {
    private DanglingOptional() {}

    static Stream<Mistake> in(Subject subject) {
        if (!subject.isModel() || subject.inherits()) {
            return Stream.empty();
        }
        Set<String> affordances = Stream.of(AffordanceKind.values())
                .flatMap(kind -> kind.in(subject.json()).keySet().stream().map(name -> pointer(kind, name)))
                .collect(Collectors.toSet());
        return Place.root(subject.json())
                .at("tm:optional")
                .oneOrMany()
                .filter(entry ->
                        entry.isText() && subject.isSettled(entry.text()) && !affordances.contains(entry.text()))
                .map(entry ->
                        entry.mistake("points to " + quote(entry.text()) + ", which is no affordance of this model"));
    }

    /** By RFC 6901. */
    static String pointer(AffordanceKind kind, String name) {
        return "/" + kind.member() + "/" + name.replace("~", "~0").replace("/", "~1");
    }
}
