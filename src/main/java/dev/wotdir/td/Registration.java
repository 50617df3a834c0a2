package dev.wotdir.td;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The times that the directory keeps for a Thing, by the database's clock. */
public record Registration(Instant created, Instant modified, Optional<Instant> expires) {
    public static final String MEMBER = "registration";

    /** The members of {@link #MEMBER} that hold these times. */
    public static final List<String> TIMES = List.of("created", "modified", "expires");
}
