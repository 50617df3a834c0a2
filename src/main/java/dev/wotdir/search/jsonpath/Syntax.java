package dev.wotdir.search.jsonpath;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The syntax tree of an RFC 9535 query. Its types allow only what the standard calls well-typed. */
interface Syntax {
    /** Starts at {@code @} if it is relative, and else at {@code $}. */
    record Query(boolean relative, List<Segment> segments) {
        /** Whether it can select no more than one node. */
        boolean isSingular() {
            return segments.stream()
                    .allMatch(segment -> segment.only()
                            .filter(s -> s instanceof Name || s instanceof Index)
                            .isPresent());
        }
    }

    record Segment(boolean descendant, List<Selector> selectors) {
        /** The selector of a child segment that has just one. */
        Optional<Selector> only() {
            return descendant || selectors.size() > 1 ? Optional.empty() : Optional.of(selectors.get(0));
        }
    }

    sealed interface Selector {}

    record Name(String name) implements Selector {}

    record Wildcard() implements Selector {}

    record Index(long index) implements Selector {}

    record Slice(OptionalLong start, OptionalLong end, long step) implements Selector {}

    record Where(Logical test) implements Selector {}

    sealed interface Logical {}

    record Or(List<Logical> parts) implements Logical {}

    record And(List<Logical> parts) implements Logical {}

    record Not(Logical test) implements Logical {}

    record Exists(Query query) implements Logical {}

    record Comparison(Operand left, String operator, Operand right) implements Logical {}

    /** A call of {@code match} if {@code whole}, and otherwise of {@code search}. */
    record Matches(Operand text, Operand regex, boolean whole) implements Logical {}

    /** Gives one value or nothing. */
    sealed interface Operand {}

    record Literal(JsonNode value) implements Operand {}

    /** A singular query, or {@code value} of any query. */
    record ValueOf(Query query) implements Operand {}

    record Length(Operand of) implements Operand {}

    record Count(Query query) implements Operand {}
}
