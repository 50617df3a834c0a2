package dev.wotdir;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;

/** The {@code WOTDIR_*} variables; {@code docs/configuration.md} describes each. */
@ConfigMapping(prefix = "wotdir")
public interface Settings {
    Optional<URI> baseUrl();

    @WithDefault("false")
    boolean demo();

    @WithDefault("4M")
    MemorySize maxBodySize();

    /** Parsing and validation recurse, so the stack sets the upper bound. */
    @WithDefault("100")
    int maxNesting();

    /** A B-tree entry has to hold an id beside a title. */
    @WithDefault("1024")
    int maxIdBytes();

    @WithDefault("24h")
    Duration eventRetention();

    @WithDefault("15s")
    Duration eventKeepAlive();

    @WithDefault("10s")
    Duration databaseTimeout();
}
