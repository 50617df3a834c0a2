package dev.wotdir.thing.page;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.td.Position;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Thing;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** A condition that listed Things must meet. Its values are bound as parameters, and never become SQL text. */
public sealed interface Condition {
    Condition ALWAYS = new All(List.of());

    record All(List<Condition> parts) implements Condition {
        /** Leaves out the parts that always hold. */
        public static Condition of(List<Condition> parts) {
            return new All(parts.stream().filter(part -> !part.equals(ALWAYS)).toList());
        }
    }

    record Any(List<Condition> parts) implements Condition {
        /** Always holds if one of the parts does. */
        public static Condition of(List<Condition> parts) {
            return parts.contains(ALWAYS) ? ALWAYS : new Any(parts);
        }
    }

    /** Has this {@code @type}, as written. */
    record HasType(String type) implements Condition {}

    /** Has all of these terms in one list of its {@link SearchTerms}. */
    record HasTerms(String list, Collection<String> terms) implements Condition {}

    /** Has any of these terms in one list of its {@link SearchTerms}. */
    record HasAnyTerm(String list, Collection<String> terms) implements Condition {}

    /** Has an id that begins with a text, or else, for each of some prefixes, a word that begins with it. */
    record BeginsWith(String idPrefix, Collection<String> wordPrefixes) implements Condition {}

    /** Was last written or renewed at or after one time, and before another. */
    record Modified(Optional<Instant> since, Optional<Instant> before) implements Condition {}

    /** Lies within a box that does not cross the date line. */
    record InBox(double west, double south, double east, double north) implements Condition {}

    /** Lies within an angle of a point, seen from the Earth's centre. Not indexed: combine it with {@link InBox}. */
    record Within(Position centre, double radians) implements Condition {}

    /** Is one of these, by {@link Thing#key}. */
    record HasKey(Collection<Long> keys) implements Condition {}

    record HasId(Collection<ThingId> ids) implements Condition {}

    /** The stored document has this scalar at a path of member names, or an array with the items of this array. */
    record HasValue(List<String> path, JsonNode value) implements Condition {}

    /**
     * May have a top-level member that {@link HasValue} is not enough for, whose name has the same letters as this one.
     * See {@link SearchTerms#COMPLEX}. It can match too many Things, but never too few.
     */
    record HasComplexMember(String name) implements Condition {}

    /** The stored document may have a member at this path. It can match too many Things, but never too few. */
    record HasMember(List<String> path) implements Condition {}
}
