package dev.wotdir.cli;

import dev.wotdir.announce.DnsSd;
import dev.wotdir.cli.terminal.Terminal;
import dev.wotdir.store.embedded.DiskSpace;
import dev.wotdir.store.embedded.EmbeddedPostgres;
import dev.wotdir.store.postgres.DatabaseCheck;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.store.postgres.RestoreMarker;
import io.quarkus.arc.Arc;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.quarkus.vertx.http.HttpServer;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code wotdir serve}. */
@RegisterForReflection
@Command(
        name = "serve",
        description = {"Runs the directory.", "Every flag is also a variable: --data-dir is WOTDIR_DATA_DIR."},
        footer = "%nExample:%n  wotdir serve --demo",
        sortOptions = false)
final class Serve implements Callable<Integer> {
    @Mixin
    ListenOptions listener;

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

    @Option(
            names = "--coap-port",
            paramLabel = "PORT",
            description = "Also serves CoAP on this UDP port, usually 5683.")
    Optional<Integer> coapPort;

    @Option(names = "--dns-sd", description = "Announces the directory by multicast DNS.")
    boolean announce;

    @Option(names = "--dns-sd-browse", description = "Harvests the Things that announce themselves by multicast DNS.")
    boolean browse;

    @Option(
            names = "--restored",
            description = "Says, for this one start, that the database was restored from a backup.")
    boolean restored;

    @Option(names = "--json-logs", description = "Logs one JSON object a line.")
    boolean jsonLogs;

    @Option(
            names = "--otlp-endpoint",
            paramLabel = "URL",
            description = "Sends traces to this OpenTelemetry collector, by OTLP over HTTP.")
    Optional<URI> collector;

    @Override
    public Integer call() {
        Map<String, String> settings = listener.settings();
        settings.put("wotdir.demo", Boolean.toString(demo));
        coapPort.ifPresent(port -> settings.put("wotdir.coap-port", port.toString()));
        settings.put("quarkus.log.console.json.enabled", Boolean.toString(jsonLogs));
        collector.ifPresent(url -> {
            settings.put("quarkus.otel.sdk.disabled", "false");
            settings.put("quarkus.otel.exporter.otlp.endpoint", url.toString());
            settings.put("quarkus.otel.exporter.otlp.protocol", "http/protobuf");
        });
        if (databaseUrl.isPresent()) {
            DatabaseUrl external = DatabaseCheck.require(DatabaseUrl.parse(databaseUrl.get()));
            return serve(settings, external, "PostgreSQL at " + external);
        }
        // On a signal the JVM exits when its hooks finish. This hook waits until the pool and PostgreSQL have stopped.
        CompletableFuture<Void> stopped = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(stopped::join));
        try (EmbeddedPostgres postgres = EmbeddedPostgres.start(dataDir)) {
            postgres.keepRunning();
            settings.put(DiskSpace.FOLDER_SETTING, postgres.folder().toString());
            return serve(
                    settings,
                    postgres.url(),
                    dataDir.toAbsolutePath().normalize().toString());
        } finally {
            stopped.complete(null);
        }
    }

    private int serve(Map<String, String> settings, DatabaseUrl database, String placeOfData) {
        if (restored) {
            RestoreMarker.mark(database);
        }
        settings.put("wotdir.database-url", database.text());
        return Application.run(settings, () -> {
            HttpServer http = Arc.container().instance(HttpServer.class).get();
            String host = listener.host.contains(":") && !listener.host.startsWith("[")
                    ? "[" + listener.host + "]"
                    : listener.host;
            String url = listener.certificate.isPresent()
                    ? "https://" + host + ":" + http.getSecurePort()
                    : "http://" + host + ":" + http.getPort();
            if (announce || browse) {
                Arc.container().instance(DnsSd.class).get().start(URI.create(url), announce, browse);
            }
            System.out.println("wotdir is listening on " + url);
            if (!jsonLogs) {
                introduce(
                        listener.baseUrl
                                .map(base -> base.toString().replaceFirst("/+$", ""))
                                .orElse(url),
                        placeOfData);
            }
            Quarkus.waitForExit();
        });
    }

    /** On the standard error, since scripts read the address from the standard output. */
    private static void introduce(String url, String placeOfData) {
        Terminal terminal = Terminal.forReport();
        terminal.remark("  Console   " + url + "/ui/");
        terminal.remark("  REST API  " + url + "/things");
        terminal.remark("  GraphQL   " + url + "/graphql");
        terminal.remark("  Data      " + placeOfData);
    }
}
