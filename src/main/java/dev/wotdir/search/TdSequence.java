package dev.wotdir.search;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;

/** TDs as they are served, in id order. They are read on demand, and few are in memory at once. */
public interface TdSequence {
    int size();

    /** Blocks while it reads; reading forwards is cheapest. Empty for a Thing deleted since the query began. */
    Optional<JsonNode> get(int index);
}
