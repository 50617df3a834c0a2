package dev.wotdir.api.graphql.model;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.eclipse.microprofile.graphql.Description;

@Description("A text in one language")
public record Translation(
        @Description("A BCP 47 tag") String language,
        @Description("The text") String text) {
    static List<Translation> all(JsonNode byLanguage) {
        return byLanguage
                .propertyStream()
                .filter(entry -> entry.getValue().isTextual())
                .map(entry -> new Translation(entry.getKey(), entry.getValue().textValue()))
                .toList();
    }
}
