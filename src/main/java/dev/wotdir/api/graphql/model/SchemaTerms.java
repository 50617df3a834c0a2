package dev.wotdir.api.graphql.model;

import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.json.JsonValue;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.NonNull;

/** The terms of a data schema, which a property has too. Numbers are JSON, since they may exceed any scalar. */
@RegisterForReflection
public abstract class SchemaTerms extends Titled {
    SchemaTerms(Element element) {
        super(element);
    }

    @Description("boolean, integer, number, string, object, array or null")
    public Optional<String> getType() {
        return element.text("type");
    }

    @Description("The unit of the value")
    public Optional<String> getUnit() {
        return element.text("unit");
    }

    @Description("A format such as date-time")
    public Optional<String> getFormat() {
        return element.text("format");
    }

    @Description("Whether the value can only be read")
    public boolean getReadOnly() {
        return element.flag("readOnly").orElse(false);
    }

    @Description("Whether the value can only be written")
    public boolean getWriteOnly() {
        return element.flag("writeOnly").orElse(false);
    }

    @Description("The only allowed value")
    public Optional<JsonValue> getConst() {
        return element.value("const");
    }

    @Description("The value that is assumed when none is given")
    public Optional<JsonValue> getDefault() {
        return element.value("default");
    }

    @Description("The allowed values, as an array")
    public Optional<JsonValue> getEnum() {
        return element.value("enum");
    }

    @Description("The least allowed number")
    public Optional<JsonValue> getMinimum() {
        return element.value("minimum");
    }

    @Description("The greatest allowed number")
    public Optional<JsonValue> getMaximum() {
        return element.value("maximum");
    }

    @Description("Allowed numbers are greater than this")
    public Optional<JsonValue> getExclusiveMinimum() {
        return element.value("exclusiveMinimum");
    }

    @Description("Allowed numbers are less than this")
    public Optional<JsonValue> getExclusiveMaximum() {
        return element.value("exclusiveMaximum");
    }

    @Description("Allowed numbers are multiples of this")
    public Optional<JsonValue> getMultipleOf() {
        return element.value("multipleOf");
    }

    @Description("The fewest characters of a string")
    public Optional<JsonValue> getMinLength() {
        return element.value("minLength");
    }

    @Description("The most characters of a string")
    public Optional<JsonValue> getMaxLength() {
        return element.value("maxLength");
    }

    @Description("A regular expression that a string has to match")
    public Optional<String> getPattern() {
        return element.text("pattern");
    }

    @Description("How binary content is encoded in a string")
    public Optional<String> getContentEncoding() {
        return element.text("contentEncoding");
    }

    @Description("The media type of a string's content")
    public Optional<String> getContentMediaType() {
        return element.text("contentMediaType");
    }

    @Description("The schema of all items of an array, or one for each")
    public List<@NonNull DataSchemaType> getItems() {
        return element.listed("items", DataSchemaType::new);
    }

    @Description("The fewest items of an array")
    public Optional<JsonValue> getMinItems() {
        return element.value("minItems");
    }

    @Description("The most items of an array")
    public Optional<JsonValue> getMaxItems() {
        return element.value("maxItems");
    }

    @Description("The members of an object")
    public List<@NonNull DataSchemaType> getProperties() {
        return element.named("properties", Optional.empty(), DataSchemaType::new);
    }

    @Description("The members that an object has to have")
    public List<@NonNull String> getRequired() {
        return element.texts("required");
    }

    @Description("Schemas of which exactly one has to hold")
    public List<@NonNull DataSchemaType> getOneOf() {
        return element.listed("oneOf", DataSchemaType::new);
    }
}
