package dev.wotdir.td;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A place on Earth, in degrees. */
public record Position(double latitude, double longitude) {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
    private static final Set<String> LATITUDE = Set.of("lat", "latitude");
    private static final Set<String> LONGITUDE = Set.of("long", "lon", "longitude");

    /** Looks at the top level, under {@code geo} or {@code location}, and under {@code geolocation.position}. */
    public static Optional<Position> of(JsonNode td) {
        return Stream.of(
                        Stream.of(td),
                        members(td, Set.of("geo", "location")),
                        members(td, Set.of("geolocation")).flatMap(inner -> members(inner, Set.of("position"))))
                .flatMap(holders -> holders)
                .flatMap(holder -> in(holder).stream())
                .findFirst();
    }

    /** Parses a decimal number. Unlike JSON, it allows forms such as {@code +1} and {@code .5}. */
    public static OptionalDouble number(String text) {
        return NUMBER.matcher(text.strip()).matches()
                ? OptionalDouble.of(Double.parseDouble(text.strip()))
                : OptionalDouble.empty();
    }

    private static Optional<Position> in(JsonNode holder) {
        OptionalDouble latitude = coordinate(holder, LATITUDE, 90);
        OptionalDouble longitude = coordinate(holder, LONGITUDE, 180);
        return latitude.isPresent() && longitude.isPresent()
                ? Optional.of(new Position(latitude.getAsDouble(), longitude.getAsDouble()))
                : Optional.empty();
    }

    private static OptionalDouble coordinate(JsonNode holder, Set<String> names, int max) {
        return members(holder, names)
                .flatMapToDouble(value -> number(value.asText()).stream())
                .filter(degrees -> Math.abs(degrees) <= max)
                .map(degrees -> Math.abs(degrees) < 1e-12
                        ? 0
                        : degrees) // PostgreSQL's trigonometric functions fail on underflow
                .findFirst();
    }

    /** The values of the members whose name, without any prefix or namespace, is one of these. */
    private static Stream<JsonNode> members(JsonNode holder, Set<String> localNames) {
        return holder.propertyStream()
                .filter(member -> localNames.contains(localName(member.getKey())))
                .map(Map.Entry::getValue);
    }

    private static String localName(String name) {
        return name.substring(
                Math.max(name.lastIndexOf(':'), Math.max(name.lastIndexOf('#'), name.lastIndexOf('/'))) + 1);
    }
}
