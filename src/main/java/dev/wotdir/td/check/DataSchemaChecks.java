package dev.wotdir.td.check;

import static dev.wotdir.Refusal.quote;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.td.Part;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Checks of data schemas. */
final class DataSchemaChecks {
    private static final List<String> DESCRIBED_OTHERWISE = List.of("oneOf", "enum", "const", "tm:ref");

    private DataSchemaChecks() {}

    /** A data schema has both {@code enum} and {@code const}. */
    static Stream<Mistake> enumWithConst(CheckedDocument subject) {
        return subject.dataSchemas()
                .filter(schema ->
                        schema.at("enum").exists() && schema.at("const").exists())
                .map(schema -> schema.mistake("has both enum and const, so no value but the const can be valid"));
    }

    /** A data schema says that a value is an object, but has no {@code properties}. */
    static Stream<Mistake> objectWithoutProperties(CheckedDocument subject) {
        return undescribed(subject, "object", "properties");
    }

    static Stream<Mistake> arrayWithoutItems(CheckedDocument subject) {
        return undescribed(subject, "array", "items");
    }

    private static Stream<Mistake> undescribed(CheckedDocument subject, String type, String content) {
        if (subject.inherits()) {
            return Stream.empty();
        }
        return subject.dataSchemas()
                .filter(schema -> schema.at("type").text().equals(type)
                        && !schema.at(content).exists())
                .filter(schema -> DESCRIBED_OTHERWISE.stream().noneMatch(schema.value()::has))
                .map(schema -> schema.mistake("is an " + type + " without " + content + ", so its content is unknown"));
    }

    /** An additional response names a data schema that has no definition. */
    static Stream<Mistake> undefinedSchema(CheckedDocument subject) {
        if (!subject.mustDefine("schemaDefinitions")) {
            return Stream.empty();
        }
        JsonNode definitions = subject.json().path("schemaDefinitions");
        return subject.places(Part.Kind.FORM)
                .flatMap(form -> form.at("additionalResponses").oneOrMany())
                .map(response -> response.at("schema"))
                .filter(name -> name.isText() && subject.isSettled(name.text()) && !definitions.has(name.text()))
                .map(name -> name.mistake("names " + quote(name.text()) + ", which is not in schemaDefinitions"));
    }

    /** A property's {@code readOnly} or {@code writeOnly} contradicts the other, or what its forms offer. */
    static Stream<Mistake> readWriteOnly(CheckedDocument subject) {
        return subject.places(Part.Kind.PROPERTY)
                .flatMap(property -> Stream.concat(
                        against(property, "readOnly", "writeOnly", Set.of("writeproperty")),
                        against(property, "writeOnly", "observable", Set.of("readproperty", "observeproperty"))));
    }

    private static Stream<Mistake> against(Place property, String flag, String opposite, Set<String> ruledOut) {
        if (!property.at(flag).value().booleanValue()) {
            return Stream.empty();
        }
        Stream<Place> flags =
                Stream.of(property.at(opposite)).filter(other -> other.value().booleanValue());
        Stream<Place> operations = property.at("forms")
                .oneOrMany()
                .flatMap(form -> form.at("op").oneOrMany())
                .filter(operation -> ruledOut.contains(operation.text()));
        return Stream.concat(flags, operations)
                .map(place -> place.mistake("is " + place.value().asText() + ", but the property is " + flag));
    }
}
