package dev.wotdir.td.check;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import java.util.Optional;
import java.util.function.Function;

/**
 * The model that a TD's first {@code rel: type} link points to.
 *
 * @param json the missing node if there is no such link or the model is unavailable
 */
record LinkedModel(JsonNode json, Optional<Mistake> unavailable) {
    static LinkedModel of(CheckedDocument subject, Function<String, Optional<JsonNode>> modelByHref) {
        return subject.links("type")
                .map(link -> link.at("href"))
                .filter(href -> href.isText() && !subject.isModel())
                .findFirst()
                .map(href -> behind(href, modelByHref))
                .orElseGet(() -> new LinkedModel(MissingNode.getInstance(), Optional.empty()));
    }

    private static LinkedModel behind(Place href, Function<String, Optional<JsonNode>> modelByHref) {
        try {
            return modelByHref
                    .apply(href.text())
                    .map(model -> new LinkedModel(model, Optional.empty()))
                    .orElseGet(() -> unavailableAt(href, ""));
        } catch (Refusal refusal) {
            return unavailableAt(href, ": " + refusal.getMessage());
        }
    }

    private static LinkedModel unavailableAt(Place href, String cause) {
        String description = "names a Thing Model that is unavailable, so the TD was not compared with it" + cause;
        return new LinkedModel(MissingNode.getInstance(), Optional.of(href.mistake(description)));
    }
}
