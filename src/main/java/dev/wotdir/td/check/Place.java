package dev.wotdir.td.check;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.td.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A value, which may be missing, and the path to it. */
record Place(JsonNode value, List<Object> path) {
    static Place of(Part part) {
        return new Place(part.json(), part.path());
    }

    static Place root(JsonNode document) {
        return new Place(document, List.of());
    }

    Place at(String member) {
        return child(value.path(member), member);
    }

    boolean exists() {
        return !value.isMissingNode();
    }

    boolean isText() {
        return value.isTextual();
    }

    /** Empty unless the value is a string. */
    String text() {
        return isText() ? value.textValue() : "";
    }

    /** The last step of the path. */
    String name() {
        return path.get(path.size() - 1).toString();
    }

    Stream<Place> members() {
        return value.propertyStream().map(member -> child(member.getValue(), member.getKey()));
    }

    /** The items of an array, or else the value itself unless it is missing. */
    Stream<Place> oneOrMany() {
        return value.isArray()
                ? IntStream.range(0, value.size()).mapToObj(i -> child(value.get(i), i))
                : Stream.of(this).filter(Place::exists);
    }

    Mistake mistake(String description) {
        return Mistake.at(path, description);
    }

    private Place child(JsonNode child, Object step) {
        List<Object> childPath = new ArrayList<>(path);
        childPath.add(step);
        return new Place(child, childPath);
    }
}
