package dev.wotdir.thingmodel;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A stored Thing Model, without its text. {@code url} is an absolute address that it stands for. */
public record StoredModel(String name, Optional<String> url, Optional<String> title) {
    static StoredModel of(String name, @Nullable String url, @Nullable String title) {
        return new StoredModel(name, Optional.ofNullable(url), Optional.ofNullable(title));
    }
}
