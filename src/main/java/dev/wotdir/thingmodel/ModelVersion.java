package dev.wotdir.thingmodel;

import dev.wotdir.Mistake;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * One version of a model, without its text.
 *
 * @param version what the text gives as {@code version.model}
 * @param breaking what would break a consumer of the version before
 */
public record ModelVersion(
        int number, Optional<String> version, Instant time, Optional<String> author, List<Mistake> breaking) {
    ModelVersion with(List<Mistake> changes) {
        return new ModelVersion(number, version, time, author, changes);
    }
}
