package dev.wotdir.td.check;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.td.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A value, which may be missing, and the path to it. */
public record Place(JsonNode value, List<Object> path) {
    public static Place of(Part part) {
        return new Place(part.json(), part.path());
    }

    public static Place root(JsonNode document) {
        return new Place(document, List.of());
    }

    public Place at(String member) {
        return child(value.path(member), member);
    }

    public boolean exists() {
        return !value.isMissingNode();
    }

    public boolean isText() {
        return value.isTextual();
    }

    /** Empty unless the value is a string. */
    public String text() {
        return isText() ? value.textValue() : "";
    }

    /** The last step of the path. */
    public String name() {
        return path.get(path.size() - 1).toString();
    }

    public Stream<Place> members() {
        return value.propertyStream().map(member -> child(member.getValue(), member.getKey()));
    }

    /** The items of an array, or else the value itself unless it is missing. */
    public Stream<Place> oneOrMany() {
        return value.isArray()
                ? IntStream.range(0, value.size()).mapToObj(i -> child(value.get(i), i))
                : Stream.of(this).filter(Place::exists);
    }

    public Mistake mistake(String description) {
        return Mistake.at(path, description);
    }

    private Place child(JsonNode child, Object step) {
        List<Object> childPath = new ArrayList<>(path);
        childPath.add(step);
        return new Place(child, childPath);
    }
}
