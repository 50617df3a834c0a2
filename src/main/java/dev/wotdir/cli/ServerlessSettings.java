package dev.wotdir.cli;

import dev.wotdir.store.postgres.DatabaseUrl;
import io.smallrye.config.ConfigSourceContext;
import io.smallrye.config.ConfigSourceFactory;
import io.smallrye.config.PropertiesConfigSource;
import java.util.List;
import org.eclipse.microprofile.config.spi.ConfigSource;

/** A function is started without {@code serve}, so this reads {@code WOTDIR_DATABASE_URL} in its place. */
public final class ServerlessSettings implements ConfigSourceFactory {
    private static final int BELOW_VARIABLES = 290;

    @Override
    public Iterable<ConfigSource> getConfigSources(ConfigSourceContext context) {
        String url = "true".equals(context.getValue("wotdir.serverless").getValue())
                ? context.getValue("wotdir.database-url").getValue()
                : null;
        return url == null
                ? List.of()
                : List.of(new PropertiesConfigSource(
                        Application.escaped(DatabaseUrl.parse(url).quarkusSettings()),
                        "WOTDIR_DATABASE_URL",
                        BELOW_VARIABLES));
    }
}
