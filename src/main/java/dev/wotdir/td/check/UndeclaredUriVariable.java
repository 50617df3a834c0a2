package dev.wotdir.td.check;

import static dev.wotdir.Refusal.quote;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.td.Part;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A form's template has a variable that neither its affordance, the Thing nor a security scheme declares. */
final class UndeclaredUriVariable {
    private UndeclaredUriVariable() {}

    static Stream<Mistake> in(Subject subject) {
        if (subject.inherits()) {
            return Stream.empty();
        }
        Set<String> shared = SecurityUriVariable.declaredIn(subject);
        shared.addAll(subject.json()
                .path("uriVariables")
                .propertyStream()
                .map(Map.Entry::getKey)
                .toList());
        return subject.parts(Part.Kind.FORM).flatMap(form -> in(form, subject, shared));
    }

    private static Stream<Mistake> in(Part form, Subject subject, Set<String> shared) {
        JsonNode owner = form.parent().orElseThrow().json();
        if (subject.isModel() && owner.has("tm:ref")) {
            return Stream.empty();
        }
        Place href = Place.of(form).at("href");
        return subject.uriVariablesIn(href.text()).stream()
                .filter(variable -> !shared.contains(variable)
                        && !owner.path("uriVariables").has(variable))
                .map(variable ->
                        href.mistake("has the variable " + quote(variable) + ", which is not in uriVariables"));
    }
}
