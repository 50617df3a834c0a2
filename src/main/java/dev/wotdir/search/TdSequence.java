package dev.wotdir.search;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;

/** TDs as they are served, in id order. They are read on demand, and few are in memory at once. */
public interface TdSequence {
    int size();

    /** Blocks while it reads; reading forwards is cheapest. Empty for a Thing deleted since the query began. */
    Optional<JsonNode> get(int index);

    static TdSequence of(List<? extends JsonNode> tds) {
        return new TdSequence() {
            @Override
            public int size() {
                return tds.size();
            }

            @Override
            public Optional<JsonNode> get(int index) {
                return Optional.of(tds.get(index));
            }
        };
    }
}
