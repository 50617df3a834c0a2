package dev.wotdir.ops;

import dev.wotdir.directory.WriteSteps;
import dev.wotdir.directory.batch.Batches;
import dev.wotdir.directory.feed.ChangeFeed;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.runtime.Serving;
import dev.wotdir.search.mirror.Mirror;
import dev.wotdir.store.Database;
import dev.wotdir.store.ReadBarrier;
import dev.wotdir.store.connection.ConnectionPool;
import dev.wotdir.store.connection.DatabaseFault;
import dev.wotdir.store.connection.DatabaseStatus;
import dev.wotdir.store.connection.RewindDetector;
import dev.wotdir.store.read.BacklogReader;
import dev.wotdir.store.read.BacklogReader.Backlog;
import dev.wotdir.store.write.GroupCommit;
import dev.wotdir.thing.Head;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** Registers the metrics of the directory's state. None of them waits for the database when it is read. */
@Singleton
record DirectoryMetrics(MeterRegistry registry, ReadBarrier barrier) {
    void addDirectory(@Observes Serving serving, ChangeFeed feed, BacklogReader backlog) {
        gauge("things", "Registered Things", () -> latest(Head::things));
        gauge("revision", "The directory's revision", () -> latest(Head::revision));
        gauge("subscribers", "Open event streams and subscriptions", feed::subscribers);

        gauge("log.events", "Events that can be replayed", backlog.latest(Backlog::logEvents));
        gauge("log.bytes", "The size of the change log on disk", backlog.latest(Backlog::logBytes));
        gauge("history.bytes", "The size of the history on disk", backlog.latest(Backlog::historyBytes));
        gauge("webhook.lag", "Events that the slowest webhook is behind", backlog.latest(Backlog::webhookLag));
        gauge("webhooks.failing", "Webhooks whose last delivery failed", backlog.latest(Backlog::failingWebhooks));
        gauge("sources.failing", "Sources whose last visit failed", backlog.latest(Backlog::failingSources));
        gauge("namespaces", "Namespaces, with the default one", backlog.latest(Backlog::namespaces));
        gauge("namespaces.full", "Namespaces that have reached their quota", backlog.latest(Backlog::fullNamespaces));
    }

    void addStatements(@Observes Serving serving, Database database, GroupCommit commits, RewindDetector rewinds) {
        counter("statements", "SQL statements sent", database, Database::statements);
        counter("commits", "Batches committed", commits, GroupCommit::batches);
        counter("commit.writes", "Writes in those batches", commits, GroupCommit::writes);
        counter("quota.refusals", "Writes that a namespace's quota has refused", commits, GroupCommit::quotaRefusals);
        counter("database.timeouts", "Statements that were cancelled", database, Database::timeouts);
        counter("database.rewinds", "Times that the database had lost writes", rewinds, RewindDetector::rewinds);
    }

    void addWrites(@Observes Serving serving, Batches batches, WriteSteps writes) {
        counter("batch.operations", "Operations that callers have sent in batches", batches, Batches::operations);
        counter("revivals", "Expired Things that a renewal has registered again", writes, WriteSteps::revivals);
    }

    void addConnections(@Observes Serving serving, Database database, ConnectionPool pool, DatabaseStatus status) {
        Supplier<Number> idle = () -> Math.max(0, pool.size() - database.busyConnections());
        gauge("database.connections", "Connections in the pool", database::busyConnections, "state", "busy");
        gauge("database.connections", "Connections in the pool", idle, "state", "idle");
        gauge("database.connections.limit", "The most connections", () -> ConnectionPool.SIZE);
        gauge("database.waiting", "Statements that wait for a connection", database::waiting);
        for (DatabaseFault fault : DatabaseFault.values()) {
            gauge("database.fault", "1 while it lasts", () -> status.has(fault) ? 1 : 0, "kind", fault.label());
        }
    }

    void addMemory(@Observes Serving serving, MemoryBudget memory, Mirror mirror) {
        gauge("memory.used.bytes", "What callers hold of the memory budget", memory::used);
        gauge("memory.limit.bytes", "The memory budget", memory::limit);
        counter("memory.refusals", "Times that the budget had no room", memory, MemoryBudget::refusals);
        counter("clients.dropped", "Clients that were cut off for stalling", memory, MemoryBudget::dropped);
        gauge("mirror.used.bytes", "The estimated size of the RDF mirror", mirror::bytes);
        gauge("mirror.limit.bytes", "The most that the RDF mirror may hold", mirror::limit);
        gauge("mirror.full", "1 while the Things do not fit the RDF mirror", () -> mirror.isFull() ? 1 : 0);
        gauge("mirror.lag", "Revisions that the RDF mirror is behind; NaN until it is loaded", () -> lag(mirror));
    }

    private double lag(Mirror mirror) {
        return mirror.revision()
                .map(reached -> (double) Math.max(0, latest(Head::revision) - reached))
                .orElse(Double.NaN);
    }

    private long latest(Function<Head, Long> figure) {
        return barrier.latest().map(figure).orElse(0L);
    }

    private void gauge(String name, String description, Supplier<Number> value, String... tags) {
        Gauge.builder("wotdir." + name, value)
                .description(description)
                .tags(tags)
                .register(registry);
    }

    private <T> void counter(String name, String description, T source, ToDoubleFunction<T> value) {
        FunctionCounter.builder("wotdir." + name, source, value)
                .description(description)
                .register(registry);
    }
}
