package dev.wotdir.td;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Pointers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The three ways to interact with a Thing. */
public enum AffordanceKind {
    PROPERTY("properties", List.of()),
    ACTION("actions", List.of("input", "output")),
    EVENT("events", List.of("subscription", "data", "dataResponse", "cancellation"));

    private final String member;

    @SuppressWarnings("ImmutableEnumChecker") // List.of
    private final List<String> schemaMembers;

    AffordanceKind(String member, List<String> schemaMembers) {
        this.member = member;
        this.schemaMembers = schemaMembers;
    }

    /** The TD member that holds affordances of this kind. */
    public String member() {
        return member;
    }

    /** The affordance's members that are data schemas. A property is itself one. */
    public List<String> schemaMembers() {
        return schemaMembers;
    }

    /** The values that {@code op} may have in the forms of such an affordance. */
    public List<String> operations() {
        return switch (this) {
            case PROPERTY -> List.of("readproperty", "writeproperty", "observeproperty", "unobserveproperty");
            case ACTION -> List.of("invokeaction", "queryaction", "cancelaction");
            case EVENT -> List.of("subscribeevent", "unsubscribeevent");
        };
    }

    /** The JSON Pointer to an affordance, as {@code tm:optional} lists it. */
    public String pointer(String name) {
        return Pointers.to(member, name).toString();
    }

    /** A document's affordances of this kind, by name and in their order. */
    public Map<String, JsonNode> in(JsonNode document) {
        Map<String, JsonNode> affordances = new LinkedHashMap<>();
        document.path(member).forEachEntry(affordances::put);
        return affordances;
    }
}
