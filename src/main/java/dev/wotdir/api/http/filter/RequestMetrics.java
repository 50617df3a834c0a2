package dev.wotdir.api.http.filter;

import dev.wotdir.api.http.connection.RequestEnd;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Counts and times requests for {@code /q/metrics}, by a few fixed labels. */
@Singleton
class RequestMetrics {
    private static final Set<String> METHODS = Set.of("GET", "HEAD", "PUT", "POST", "PATCH", "DELETE");

    private record Labels(String method, String route, int status) {}

    private final MeterRegistry registry;
    private final Map<Labels, Timer> timers = new ConcurrentHashMap<>();

    RequestMetrics(MeterRegistry registry) {
        this.registry = registry;
    }

    void time(RoutingContext context, String route) {
        long start = System.nanoTime();
        String name = context.request().method().name();
        String method = METHODS.contains(name) ? name : "other";
        RequestEnd.then(context, () -> {
            Labels labels = new Labels(method, route, context.response().getStatusCode());
            timers.computeIfAbsent(labels, this::timer).record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
        });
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
