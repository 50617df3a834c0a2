package dev.wotdir.td.model;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import java.util.List;

/** The affordances that a model's {@code tm:optional} points to. */
record OptionalAffordances(List<String> pointers) {
    static OptionalAffordances of(ObjectNode model) {
        return new OptionalAffordances(Json.strings(model.path("tm:optional")));
    }

    void requireIn(ObjectNode model, ReferenceChain chain) {
        for (String pointer : pointers) {
            if (!pointer.startsWith("/") || !model.at(pointer).isObject()) {
                throw chain.broken("The tm:optional entry " + Refusal.quote(pointer) + " points to no affordance");
            }
        }
    }

    /** Removes the optional affordances that have no form, since the Thing offers no way to use them. */
    void removeFormlessFrom(ObjectNode td) {
        for (String text : pointers) {
            JsonPointer pointer = JsonPointer.compile(text);
            if (td.at(pointer).path("forms").isEmpty() && td.at(pointer.head()) instanceof ObjectNode affordances) {
                affordances.remove(pointer.last().getMatchingProperty());
            }
        }
    }
}
