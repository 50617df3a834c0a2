package dev.wotdir.source.harvest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.json.TreeSize;
import dev.wotdir.memory.Account;
import dev.wotdir.outbound.Answer;
import dev.wotdir.outbound.EventParser;
import dev.wotdir.outbound.Outbound;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Collects the distinct Thing ids from a stream of Server-Sent Events, until the harvesting thread takes them. */
final class ChangedIds implements Outbound.Receiver {
    /** With more ids than this the stream is aborted, since listing again is quicker. */
    private static final int MAX_IDS = 100_000;

    private static final int MAX_EVENT_BYTES = 1 << 20;

    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private final EventParser events = new EventParser();
    private Set<String> ids = new LinkedHashSet<>();
    private CompletableFuture<Void> news = new CompletableFuture<>();
    private boolean ended;

    private final Account account;
    private int chargedBytes;

    /** The account is charged for each id. Whoever takes the ids releases that memory. */
    ChangedIds(Account account) {
        this.account = account;
    }

    @Override
    public synchronized void receive(Answer head, Buffer chunk) {
        for (byte next : chunk.getBytes()) {
            if (next == '\n') {
                events.take(line.toString(UTF_8).stripTrailing()).ifPresent(event -> take(event.data()));
                line.reset();
            } else {
                line.write(next);
            }
        }
        if (line.size() + events.held() > chargedBytes) {
            account.take(4L * (line.size() + events.held() - chargedBytes)); // the buffers never shrink
            chargedBytes = line.size() + events.held();
        }
        if (ids.size() > MAX_IDS || line.size() + events.held() > MAX_EVENT_BYTES) {
            throw Refusal.tooLarge("The event stream is too fast or too large.");
        }
    }

    private void take(String data) {
        long tree = TreeSize.of(data);
        account.take(tree);
        for (String id : Json.strings(Json.parse(data, 100).path("id"))) {
            account.take(ids.add(id) ? AnswerReader.sizeOf(id) : 0);
        }
        account.give(tree);
        news.complete(null);
    }

    /** The id of the last whole event, if there was one. */
    synchronized String lastIdOr(String earlier) {
        return events.lastId().orElse(earlier);
    }

    synchronized void end() {
        ended = true;
        news.complete(null);
    }

    /** Takes the ids collected so far, waiting up to {@code timeout} for one. Empty once the stream has ended. */
    synchronized Uni<Optional<Set<String>>> next(Duration timeout) {
        var woken = news.copy().completeOnTimeout(null, ended ? 0 : timeout.toMillis(), TimeUnit.MILLISECONDS);
        return Uni.createFrom().completionStage(woken).map(nothing -> drain());
    }

    private synchronized Optional<Set<String>> drain() {
        Set<String> taken = ids;
        ids = new LinkedHashSet<>();
        news = new CompletableFuture<>();
        return Optional.of(taken).filter(some -> !(ended && some.isEmpty()));
    }
}
