package dev.wotdir.td.check;

import static dev.wotdir.Refusal.quote;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.td.Part;
import java.util.stream.Stream;

/** An additional response names a data schema that has no definition. */
final class UndefinedSchema {
    private UndefinedSchema() {}

    static Stream<Mistake> in(Subject subject) {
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
}
