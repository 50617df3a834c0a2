package dev.wotdir.api.graphql.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.Contexts;
import dev.wotdir.td.Defaults;
import dev.wotdir.td.Languages;
import dev.wotdir.thing.Thing;
import dev.wotdir.uri.References;
import jakarta.json.JsonValue;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An object inside a TD, with its defaults filled in. Only the parts of the TD that are asked for are parsed. */
record Element(Element.Document document, Supplier<JsonNode> object, Optional<String> name) {
    /** What the elements of one TD share. */
    static final class Document {
        private final Thing thing;
        private final LongConsumer charge;
        private @Nullable JsonNode td;
        private boolean filled;

        Document(Thing thing, LongConsumer charge) {
            this.charge = charge;
            this.thing = thing;
        }

        JsonNode td() {
            if (td == null) {
                td = thing.view(charge);
            }
            return td;
        }

        /** The top level of a TD has no defaults, so this runs only when a nested object is asked for. */
        void fill() {
            if (!filled) {
                filled = true;
                charge.accept(thing.text().treeSize() / 2); // for the defaults
                Defaults.fill((ObjectNode) td());
            }
        }
    }

    static Element of(Thing thing, LongConsumer charge) {
        Document document = new Document(thing, charge);
        return new Element(document, document::td, Optional.empty());
    }

    JsonNode td() {
        return document.td();
    }

    JsonNode json() {
        return object.get();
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
        document.fill();
        return new Element(document, () -> child, childName);
    }
}
