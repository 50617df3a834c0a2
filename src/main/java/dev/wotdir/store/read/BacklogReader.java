package dev.wotdir.store.read;

import dev.wotdir.runtime.RepeatingJobs;
import dev.wotdir.runtime.Serving;
import dev.wotdir.store.Database;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** Measures the background work every few seconds. It reads only the ends of the log, so any size costs the same. */
@Singleton
public class BacklogReader {
    /**
     * One measurement.
     *
     * @param webhookLag the number of events that the slowest webhook is behind
     * @param logBytes the size of the change log on disk, with its index
     * @param historyBytes the same for the history
     * @param fullNamespaces how many have reached their quota
     */
    public record Backlog(
            long webhookLag,
            long failingWebhooks,
            long failingSources,
            long logEvents,
            long logBytes,
            long historyBytes,
            long namespaces,
            long fullNamespaces) {}

    private final Database database;
    private volatile Backlog latest = new Backlog(0, 0, 0, 0, 0, 0, 0, 0);

    BacklogReader(Database database) {
        this.database = database;
    }

    void start(@Observes Serving serving, RepeatingJobs jobs) {
        jobs.repeat(Duration.ofSeconds(2), () -> read().invoke(backlog -> latest = backlog));
    }

    public Supplier<Number> latest(ToLongFunction<Backlog> figure) {
        return () -> figure.applyAsLong(latest);
    }

    private Uni<Backlog> read() {
        String sql = """
                SELECT least(coalesce(head.revision - tasks.slowest, 0), log.events),
                    tasks.webhooks, tasks.sources, log.events, pg_total_relation_size('change'),
                    pg_total_relation_size('history'), spaces.*
                FROM head,
                    (SELECT min(position) AS slowest,
                         count(*) FILTER (WHERE kind = 'WEBHOOK' AND failures > 0) AS webhooks,
                         count(*) FILTER (WHERE kind = 'SOURCE' AND failures > 0) AS sources
                     FROM task) AS tasks,
                    (SELECT count(*), count(*) FILTER (WHERE things >= max_things) FROM every_namespace) AS spaces,
                    (SELECT coalesce(max(revision) - min(revision) + 1, 0) AS events FROM change) AS log
                """;
        return database.read(sql, Tuple.tuple()).map(rows -> {
            Row row = rows.iterator().next();
            return new Backlog(
                    row.getLong(0),
                    row.getLong(1),
                    row.getLong(2),
                    row.getLong(3),
                    row.getLong(4),
                    row.getLong(5),
                    row.getLong(6),
                    row.getLong(7));
        });
    }
}
