package dev.wotdir.api.graphql.model;

import com.fasterxml.jackson.core.JsonPointer;
import dev.wotdir.Refusal;
import jakarta.inject.Singleton;
import jakarta.json.JsonValue;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.GraphQLApi;
import org.eclipse.microprofile.graphql.NonNull;
import org.eclipse.microprofile.graphql.Source;

/** The model's fields that take an argument. SmallRye needs them declared outside their types. */
@GraphQLApi
@Singleton
public class FieldsWithArguments {
    private static final String TITLE = "The title, in the best of the given languages that the TD has";
    private static final String DESCRIPTION = "The description, in the best of the given languages that the TD has";
    private static final String LANGUAGE = "A list as in Accept-Language";
    private static final String ONLY = "Keeps only the one with this name";

    @Description(TITLE)
    public String title(@Source ThingType thing, @Description(LANGUAGE) Optional<String> language) {
        return thing.element.translated("title", language).orElseThrow();
    }

    @Description(DESCRIPTION)
    public Optional<String> description(@Source ThingType thing, @Description(LANGUAGE) Optional<String> language) {
        return thing.element.translated("description", language);
    }

    @Description(TITLE)
    public Optional<String> title(@Source PropertyType property, @Description(LANGUAGE) Optional<String> language) {
        return property.element.translated("title", language);
    }

    @Description(DESCRIPTION)
    public Optional<String> description(
            @Source PropertyType property, @Description(LANGUAGE) Optional<String> language) {
        return property.element.translated("description", language);
    }

    @Description(TITLE)
    public Optional<String> title(@Source ActionType action, @Description(LANGUAGE) Optional<String> language) {
        return action.element.translated("title", language);
    }

    @Description(DESCRIPTION)
    public Optional<String> description(@Source ActionType action, @Description(LANGUAGE) Optional<String> language) {
        return action.element.translated("description", language);
    }

    @Description(TITLE)
    public Optional<String> title(@Source EventType event, @Description(LANGUAGE) Optional<String> language) {
        return event.element.translated("title", language);
    }

    @Description(DESCRIPTION)
    public Optional<String> description(@Source EventType event, @Description(LANGUAGE) Optional<String> language) {
        return event.element.translated("description", language);
    }

    @Description(TITLE)
    public Optional<String> title(@Source DataSchemaType schema, @Description(LANGUAGE) Optional<String> language) {
        return schema.element.translated("title", language);
    }

    @Description(DESCRIPTION)
    public Optional<String> description(
            @Source DataSchemaType schema, @Description(LANGUAGE) Optional<String> language) {
        return schema.element.translated("description", language);
    }

    @Description(DESCRIPTION)
    public Optional<String> description(
            @Source SecuritySchemeType scheme, @Description(LANGUAGE) Optional<String> language) {
        return scheme.element.translated("description", language);
    }

    @Description("Its properties")
    public List<@NonNull PropertyType> properties(@Source ThingType thing, @Description(ONLY) Optional<String> name) {
        return thing.element.named("properties", name, PropertyType::new);
    }

    @Description("Its actions")
    public List<@NonNull ActionType> actions(@Source ThingType thing, @Description(ONLY) Optional<String> name) {
        return thing.element.named("actions", name, ActionType::new);
    }

    @Description("Its events")
    public List<@NonNull EventType> events(@Source ThingType thing, @Description(ONLY) Optional<String> name) {
        return thing.element.named("events", name, EventType::new);
    }

    @Description("Its links")
    public List<@NonNull LinkType> links(
            @Source ThingType thing, @Description("Keeps only this relation") Optional<String> rel) {
        return thing.element.listed("links", LinkType::new).stream()
                .filter(link -> rel.isEmpty() || rel.equals(link.getRel()))
                .toList();
    }

    @Description("Any member of the TD, such as an extension; null if there is none")
    public Optional<JsonValue> member(
            @Source ThingType thing, @Description("A JSON Pointer such as /geo:lat") String pointer) {
        if (!pointer.isEmpty() && !pointer.startsWith("/")) {
            throw Refusal.invalid("A JSON Pointer starts with a slash, as in /title.");
        }
        return Optional.of(thing.thing.view(thing.charge).at(JsonPointer.compile(pointer)))
                .filter(found -> !found.isMissingNode())
                .map(JsonText::of);
    }
}
