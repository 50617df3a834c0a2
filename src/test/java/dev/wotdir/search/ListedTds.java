package dev.wotdir.search;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;

public record ListedTds(List<? extends JsonNode> tds) implements TdSequence {
    @Override
    public int size() {
        return tds.size();
    }

    @Override
    public Optional<JsonNode> get(int index) {
        return Optional.of(tds.get(index));
    }
}
