package dev.wotdir.td.assertion;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.Timestamps;
import dev.wotdir.td.schema.Formats;
import dev.wotdir.uri.References;
import java.util.List;
import java.util.function.Predicate;

/** What the value of a term must look like. {@code expected} completes "must be". */
record Shape(String expected, Predicate<JsonNode> test) {
    static final Shape ANY = new Shape("any value", value -> true);
    static final Shape TEXT = new Shape("a string", JsonNode::isTextual);
    static final Shape FLAG = new Shape("a boolean", JsonNode::isBoolean);
    static final Shape NUMBER = new Shape("a number", JsonNode::isNumber);
    static final Shape INTEGER = new Shape("an integer", value -> value.isNumber() && value.doubleValue() % 1 == 0);
    static final Shape COUNT = new Shape("an integer from 0 up", INTEGER.test.and(value -> value.doubleValue() >= 0));
    static final Shape OBJECT = new Shape("an object", JsonNode::isObject);
    static final Shape ARRAY = new Shape("an array", JsonNode::isArray);
    static final Shape TEXTS = new Shape("a string or an array of strings", oneOrMany(TEXT));
    static final Shape TEXT_LIST = new Shape("an array of strings", ARRAY.test.and(TEXTS.test));
    static final Shape OBJECTS = new Shape("an object or an array of objects", oneOrMany(OBJECT));
    static final Shape OBJECT_LIST = new Shape("an array of objects", ARRAY.test.and(OBJECTS.test));
    static final Shape FORMS =
            new Shape("an array of one or more objects", OBJECT_LIST.test.and(value -> !value.isEmpty()));
    static final Shape MAP = new Shape(
            "an object of objects",
            value -> value.isObject() && value.valueStream().allMatch(OBJECT.test));
    static final Shape URI =
            text("an absolute URI", text -> References.scheme(text).isPresent());
    static final Shape TIME =
            text("a time by RFC 3339", text -> Timestamps.parse(text).isPresent());
    static final Shape LANGUAGE = text("a language tag", Formats::isLanguageTag);
    static final Shape LANGUAGES = new Shape("one or more language tags", oneOrMany(LANGUAGE));
    static final Shape TRANSLATIONS = new Shape(
            "an object with a string for each language tag",
            value -> value.isObject()
                    && value.propertyStream()
                            .allMatch(each -> Formats.isLanguageTag(each.getKey())
                                    && each.getValue().isTextual()));
    static final Shape CONTEXT = new Shape(
            "a string, or an array of strings and objects",
            value ->
                    value.isTextual() || (value.isArray() && value.valueStream().allMatch(TEXT.test.or(OBJECT.test))));

    static Shape text(String expected, Predicate<String> test) {
        return new Shape(expected, value -> value.isTextual() && test.test(value.textValue()));
    }

    static Shape oneOf(List<String> allowed) {
        return text("one of " + String.join(", ", allowed), allowed::contains);
    }

    static Shape someOf(List<String> allowed) {
        return new Shape("among " + String.join(", ", allowed), oneOrMany(oneOf(allowed)));
    }

    private static Predicate<JsonNode> oneOrMany(Shape item) {
        return value -> Json.oneOrMany(value).stream().allMatch(item.test);
    }
}
