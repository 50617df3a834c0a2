package dev.wotdir.api.http;

import dev.wotdir.directory.Vitals;
import dev.wotdir.search.mirror.Mirror;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What {@code /q/metrics} shows of the directory. Requests are counted here, by a few fixed labels. */
@Singleton
class Metrics {
    private static final Set<String> ROUTES = Set.of(
            "things", "events", "search", "graphql", "owners", "models", "validate", "sources", "subscriptions", "ui");
    private static final Set<String> METHODS = Set.of("GET", "HEAD", "PUT", "POST", "PATCH", "DELETE");

    private record Labels(String method, String route, int status) {}

    private final MeterRegistry registry;
    private final Map<Labels, Timer> timers = new ConcurrentHashMap<>();

    Metrics(MeterRegistry registry, Vitals vitals, Mirror mirror) {
        this.registry = registry;
        gauge("wotdir.things", "Registered Things", vitals::things);
        gauge("wotdir.revision", "The directory's revision", vitals::revision);
        gauge("wotdir.subscribers", "Open event streams and subscriptions", vitals::subscribers);
        gauge(
                "wotdir.mirror.lag",
                "Revisions that the RDF mirror is behind; NaN until it is loaded",
                () -> mirror.revision()
                        .map(reached -> (double) Math.max(0, vitals.revision() - reached))
                        .orElse(Double.NaN));
        FunctionCounter.builder("wotdir.statements", vitals, Vitals::statements)
                .description("SQL statements sent")
                .register(registry);
        FunctionCounter.builder("wotdir.commits", vitals, Vitals::batches)
                .description("Batches committed")
                .register(registry);
        FunctionCounter.builder("wotdir.commit.writes", vitals, Vitals::writes)
                .description("Writes in those batches")
                .register(registry);
    }

    private void gauge(String name, String description, Supplier<Number> value) {
        Gauge.builder(name, value).description(description).register(registry);
    }

    void time(RoutingContext context) {
        long start = System.nanoTime();
        String path = context.normalizedPath();
        int end = path.indexOf('/', 1);
        String route = path.substring(1, end < 0 ? path.length() : end);
        String method = context.request().method().name();
        context.addEndHandler(ended -> timers.computeIfAbsent(
                        new Labels(
                                METHODS.contains(method) ? method : "other",
                                ROUTES.contains(route) ? route : "other",
                                context.response().getStatusCode()),
                        this::timer)
                .record(System.nanoTime() - start, TimeUnit.NANOSECONDS));
    }

    private Timer timer(Labels labels) {
        return Timer.builder("wotdir.requests")
                .description("HTTP requests")
                .tags("method", labels.method(), "route", labels.route(), "status", Integer.toString(labels.status()))
                .serviceLevelObjectives(Stream.of(1, 5, 25, 100, 500, 2500)
                        .map(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(registry);
    }
}
