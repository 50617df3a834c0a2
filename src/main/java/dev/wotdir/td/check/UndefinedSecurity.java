package dev.wotdir.td.check;

import static dev.wotdir.Refusal.quote;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.td.Part;
import java.util.stream.Stream;

/** A Thing, a form or a combo scheme names a security scheme that has no definition. */
final class UndefinedSecurity {
    private UndefinedSecurity() {}

    static Stream<Mistake> in(Subject subject) {
        JsonNode definitions = subject.json().path("securityDefinitions");
        if (!subject.mustDefine("securityDefinitions") || definitions.has("tm:ref")) {
            return Stream.empty();
        }
        return subject.parts().stream()
                .flatMap(UndefinedSecurity::uses)
                .flatMap(Place::oneOrMany)
                .filter(name -> name.isText() && subject.isSettled(name.text()) && !definitions.has(name.text()))
                .map(name -> name.mistake("names " + quote(name.text()) + ", which is not in securityDefinitions"));
    }

    private static Stream<Place> uses(Part part) {
        Place place = Place.of(part);
        if (part.kind() == Part.Kind.THING || part.kind() == Part.Kind.FORM) {
            return Stream.of(place.at("security"));
        }
        return part.kind() == Part.Kind.SECURITY_SCHEME
                        && place.at("scheme").text().equals("combo")
                ? Stream.of(place.at("oneOf"), place.at("allOf"))
                : Stream.empty();
    }
}
