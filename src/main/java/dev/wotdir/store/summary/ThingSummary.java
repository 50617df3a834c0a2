package dev.wotdir.store.summary;

import dev.wotdir.td.Position;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * What facets and maps need to know of one Thing. Its first value is its namespace.
 *
 * @param words those of the filter {@code find}, each after a space
 */
record ThingSummary(long key, String words, Instant modified, Optional<Position> position, List<FacetValue> values) {
    /** A value in one of the lists that facets count. */
    record FacetValue(String list, String value) {}
}
