package dev.wotdir.store.summary;

import dev.wotdir.td.Position;
import java.util.List;
import java.util.Optional;

/** What facets and maps need to know of one Thing. Its first value is its namespace. */
record ThingSummary(long key, Optional<Position> position, List<FacetValue> values) {
    /** A value in one of the lists that facets count. */
    record FacetValue(String list, String value) {}
}
