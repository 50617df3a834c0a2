package dev.wotdir.directory;

import java.util.Optional;

/** Who is asking. With authentication off, callers have no subject. */
public record Caller(Optional<String> subject) {
    public static final Caller ANYONE = new Caller(Optional.empty());
}
