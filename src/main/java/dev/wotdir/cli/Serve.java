package dev.wotdir.cli;

import dev.wotdir.CannotStart;
import dev.wotdir.store.postgres.DatabaseCheck;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.store.postgres.EmbeddedPostgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code wotdir serve}. */
@Command(name = "serve", description = "Runs the directory.", sortOptions = false)
final class Serve implements Callable<Integer> {
    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            defaultValue = "127.0.0.1",
            description = "The address to listen on (default: 127.0.0.1).")
    String host;

    @Option(
            names = "--port",
            paramLabel = "PORT",
            defaultValue = "8080",
            description = "The port to listen on, or 0 for any (default: 8080).")
    int port;

    @Option(
            names = "--base-url",
            paramLabel = "URL",
            description = "The address that clients use, if a proxy is in between.")
    Optional<URI> baseUrl;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            defaultValue = "wotdir-data",
            description = "Where the embedded PostgreSQL lives (default: wotdir-data).")
    Path dataDir;

    @Option(
            names = "--database-url",
            paramLabel = "URL",
            description = "An external PostgreSQL, as postgresql://user:password@host:port/db.")
    Optional<String> databaseUrl;

    @Option(names = "--demo", description = "Registers the example Things of a small building.")
    boolean demo;

    @Override
    public Integer call() {
        requireFreePort();
        Map<String, String> settings = settings();
        if (databaseUrl.isPresent()) {
            DatabaseUrl url = DatabaseUrl.parse(databaseUrl.get());
            DatabaseCheck.require(url);
            return Server.run(settings, url);
        }
        // On a signal the JVM ends once its hooks have. This one waits until PostgreSQL has stopped, after the pool.
        CompletableFuture<Void> stopped = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(stopped::join));
        try (EmbeddedPostgres postgres = EmbeddedPostgres.start(dataDir)) {
            postgres.keepRunning();
            return Server.run(settings, postgres.url());
        } finally {
            stopped.complete(null);
        }
    }

    private Map<String, String> settings() {
        Map<String, String> settings = new HashMap<>();
        settings.put("quarkus.http.host", host);
        settings.put("quarkus.http.port", Integer.toString(port));
        settings.put("wotdir.demo", Boolean.toString(demo));
        baseUrl.ifPresent(url -> {
            if (!String.valueOf(url.getScheme()).matches("https?")
                    || url.getRawAuthority() == null
                    || url.getRawQuery() != null
                    || url.getRawFragment() != null) {
                throw new CannotStart("The base URL must look like https://directory.example or end in a path.");
            }
            settings.put("wotdir.base-url", url.toString());
        });
        return settings;
    }

    /** Asked first, so that the answer comes before a database is created. */
    private void requireFreePort() {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(InetAddress.getByName(host), port));
        } catch (UnknownHostException e) {
            throw new CannotStart("The host " + host + " is unknown.", e);
        } catch (IOException | IllegalArgumentException e) {
            throw new CannotStart("Cannot listen on port " + port + " of " + host + ": " + e.getMessage() + ".", e);
        }
    }
}
