package dev.wotdir.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Bytes;
import dev.wotdir.Serving;
import dev.wotdir.directory.Crew;
import dev.wotdir.directory.Lease;
import dev.wotdir.directory.TaskSecrets;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.memory.Share;
import dev.wotdir.outbound.Answer;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.Outbound;
import dev.wotdir.store.Change;
import dev.wotdir.store.ChangeLog;
import dev.wotdir.store.Task;
import dev.wotdir.store.TaskStore;
import dev.wotdir.td.Json;
import dev.wotdir.td.Timestamps;
import io.quarkus.runtime.ShutdownEvent;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** Delivers the changes after each webhook's position. The position advances only after a successful delivery. */
@Singleton
class Deliveries {
    /** The receiver's response is read only so that its connection can be reused. */
    private static final int MOST_ANSWER_BYTES = 1 << 20;

    /** Copies of a change during its delivery: the body, and those made on the way to the socket. */
    private static final int COPIES = 3;

    /** Kept small, since a slow receiver makes a webhook hold its batch for a long time. */
    private static final int BATCH_BYTES = 32 << 10;

    private final ChangeLog log;
    private final Outbound outbound;
    private final TaskSecrets secrets;
    private final MemoryBudget memory;
    private final Crew crew;

    Deliveries(
            ChangeLog log, Outbound outbound, TaskStore store, TaskSecrets secrets, MemoryBudget memory, Vertx vertx) {
        this.secrets = secrets;
        this.memory = memory;
        this.log = log;
        this.outbound = outbound;
        this.crew = new Crew(Task.Kind.WEBHOOK, store, vertx, this::catchUp);
    }

    void start(@Observes Serving serving) {
        crew.start();
    }

    void stop(@Observes ShutdownEvent shutdown) {
        crew.stop();
    }

    /** If there is no memory for a webhook, it backs off as it would after a failed delivery. */
    private Duration catchUp(Lease lease) {
        try (Account account = memory.openLasting(Share.TRUSTED)) {
            return catchUp(lease, account);
        }
    }

    private Duration catchUp(Lease lease, Account account) {
        Task task = lease.task();
        boolean diff = task.settings().path("diff").booleanValue();
        ObjectNode progress = task.progress().deepCopy();
        List<String> wanted = Json.strings(task.settings().path("types"));
        for (long position = task.position(); ; ) {
            long after = position;
            List<Change> changes = lease.await(() -> log.after(after).map(all -> batch(all, diff)));
            long held = changes.stream().mapToLong(Change::size).sum();
            account.resize(held);
            position = changes.isEmpty()
                    ? lease.await(log::horizon)
                    : changes.get(0).revision() - 1;
            if (position > after) {
                progress.put(
                        "missed",
                        "The events after " + after + " and up to " + position
                                + " left the retention before they were delivered.");
                lease.advance(
                        OptionalLong.of(position),
                        progress,
                        Optional.of(progress.path("missed").asText()));
            }
            if (changes.isEmpty()) {
                return Duration.ZERO;
            }
            for (Change change : changes) {
                position = change.revision();
                boolean sent = wanted.contains(change.kind().eventName());
                if (sent) {
                    account.take((long) COPIES * change.size());
                    lease.await(() -> deliver(lease, change, account));
                    account.resize(held);
                }
                if (sent || change.equals(changes.get(changes.size() - 1))) {
                    lease.advance(OptionalLong.of(position), progress, Optional.empty());
                }
            }
        }
    }

    private static List<Change> batch(List<Change> changes, boolean diff) {
        List<Change> batch = new ArrayList<>();
        for (int bytes = 0; bytes < BATCH_BYTES && batch.size() < changes.size(); ) {
            Change next = changes.get(batch.size()).keeping(diff);
            batch.add(next);
            bytes += next.size();
        }
        return batch;
    }

    private Uni<Answer> deliver(Lease lease, Change change, Account account) {
        Task task = lease.task();
        byte[] body = body(change);
        String id = task.id() + "_" + change.revision();
        long now = Instant.now().getEpochSecond();
        String signature = new Secret(secrets.of(task)).sign(id, now, body);
        Call call = Call.post(
                        URI.create(task.url()),
                        Map.of(
                                "Content-Type",
                                "application/json",
                                "webhook-id",
                                id,
                                "webhook-timestamp",
                                Long.toString(now),
                                "webhook-signature",
                                signature),
                        body)
                .withoutRedirects();
        return outbound.fetch(call, MOST_ANSWER_BYTES, account)
                .invoke(answer -> answer.retryAfter().ifPresent(lease::postpone))
                .map(answer -> answer.successful(call));
    }

    /** The change's data is JSON already, and is not parsed again. */
    private static byte[] body(Change change) {
        byte[] start = "{\"type\":\"%s\",\"timestamp\":\"%s\",\"revision\":%s,\"data\":"
                .formatted(change.kind().eventName(), Timestamps.format(change.at()), change.revision())
                .getBytes(UTF_8);
        return Bytes.join(start, change.data(true), new byte[] {'}'});
    }
}
