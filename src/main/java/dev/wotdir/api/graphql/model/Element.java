package dev.wotdir.api.graphql.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.store.Thing;
import dev.wotdir.td.Contexts;
import dev.wotdir.td.Defaults;
import dev.wotdir.td.Json;
import dev.wotdir.td.Languages;
import dev.wotdir.td.References;
import jakarta.json.JsonValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** An object within a TD whose defaults are filled in. The TD is parsed when one of its members is first asked for. */
final class Element {
    private final Supplier<JsonNode> td;
    private final Supplier<JsonNode> json;
    private final Optional<String> name;

    private Element(Supplier<JsonNode> td, Supplier<JsonNode> json, Optional<String> name) {
        this.td = td;
        this.json = json;
        this.name = name;
    }

    static Element of(Thing thing) {
        List<JsonNode> parsed = new ArrayList<>(1);
        Supplier<JsonNode> td = () -> {
            if (parsed.isEmpty()) {
                parsed.add(Defaults.fill(thing.text().json()));
            }
            return parsed.get(0);
        };
        return new Element(td, td, Optional.empty());
    }

    JsonNode td() {
        return td.get();
    }

    JsonNode json() {
        return json.get();
    }

    Optional<String> name() {
        return name;
    }

    String resolve(String href) {
        return References.inThing(td(), href);
    }

    Optional<String> text(String member) {
        return Optional.ofNullable(json().path(member).textValue());
    }

    Optional<String> translated(String member, Optional<String> language) {
        return language.map(Languages::parse)
                .flatMap(wanted -> wanted.text(json(), member, Contexts.defaultLanguage(td())))
                .or(() -> text(member));
    }

    List<String> texts(String member) {
        return Json.strings(json().path(member));
    }

    Optional<Boolean> flag(String member) {
        return Optional.of(json().path(member)).filter(JsonNode::isBoolean).map(JsonNode::booleanValue);
    }

    Optional<JsonValue> value(String member) {
        return Optional.ofNullable(json().get(member)).map(JsonText::of);
    }

    <T> Optional<T> one(String member, Function<Element, T> type) {
        return Optional.of(json().path(member))
                .filter(JsonNode::isObject)
                .map(child -> type.apply(child(child, Optional.empty())));
    }

    <T> List<T> listed(String member, Function<Element, T> type) {
        return Json.oneOrMany(json().path(member)).stream()
                .filter(JsonNode::isObject)
                .map(child -> type.apply(child(child, Optional.empty())))
                .toList();
    }

    /** The objects in a map, or only the one with a name. */
    <T> List<T> named(String member, Optional<String> only, Function<Element, T> type) {
        return json().path(member)
                .propertyStream()
                .filter(entry -> entry.getValue().isObject()
                        && only.map(entry.getKey()::equals).orElse(true))
                .map(entry -> type.apply(child(entry.getValue(), Optional.of(entry.getKey()))))
                .toList();
    }

    private Element child(JsonNode child, Optional<String> childName) {
        return new Element(td, () -> child, childName);
    }
}
