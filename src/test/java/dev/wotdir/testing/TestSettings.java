package dev.wotdir.testing;

import dev.wotdir.Settings;
import io.quarkus.runtime.configuration.DurationConverter;
import io.quarkus.runtime.configuration.MemorySize;
import io.quarkus.runtime.configuration.MemorySizeConverter;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.time.Duration;

/** The default settings, outside a server. */
public final class TestSettings {
    public static final Settings DEFAULTS = new SmallRyeConfigBuilder()
            .withMapping(Settings.class)
            .withConverter(Duration.class, 200, new DurationConverter())
            .withConverter(MemorySize.class, 200, new MemorySizeConverter())
            .build()
            .getConfigMapping(Settings.class);

    private TestSettings() {}
}
