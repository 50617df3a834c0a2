package dev.wotdir.td.check;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.td.Defaults;
import dev.wotdir.td.Part;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A TD leaves out members that have a default, which a consumer then has to know. */
final class ImplicitDefault {
    private ImplicitDefault() {}

    static Stream<Mistake> in(CheckedDocument subject) {
        return subject.isModel() ? Stream.empty() : subject.parts().stream().flatMap(ImplicitDefault::in);
    }

    private static Stream<Mistake> in(Part part) {
        Place place = Place.of(part);
        Stream<Mistake> inResponses = place.at("additionalResponses")
                .oneOrMany()
                .filter(response ->
                        part.kind() == Part.Kind.FORM && response.value().isObject())
                .flatMap(response -> leftOut(response, Defaults.ofResponse(part)));
        return Stream.concat(leftOut(place, Defaults.of(part)), inResponses);
    }

    private static Stream<Mistake> leftOut(Place place, ObjectNode defaults) {
        List<String> members = defaults.propertyStream()
                .map(Map.Entry::getKey)
                .filter(member -> !place.value().has(member))
                .toList();
        return members.isEmpty()
                ? Stream.empty()
                : Stream.of(place.mistake("relies on the default for " + String.join(", ", members)));
    }
}
