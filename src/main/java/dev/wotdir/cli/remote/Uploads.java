package dev.wotdir.cli.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.CannotStart;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.bytes.Encodings;
import dev.wotdir.cli.io.Inputs;
import dev.wotdir.cli.io.Terminal;
import dev.wotdir.cli.remote.UploadQueue.Upload;
import dev.wotdir.json.Json;
import dev.wotdir.runtime.Daemons;
import dev.wotdir.td.Contexts;
import dev.wotdir.td.ThingId;
import dev.wotdir.td.schema.TdValidator;
import dev.wotdir.td.webthings.WebThingsConverter;
import dev.wotdir.uri.References;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Registers documents in parallel, and in batches if the directory takes them. Documents with the same id keep their
 * order, so the last one wins.
 */
public final class Uploads implements AutoCloseable {
    private static final int SINGLE_WORKERS = 8;

    /** The directory parses one batch while its database stores another. */
    private static final int BATCH_WORKERS = 3;

    private final RemoteDirectory directory;
    private final boolean inBatches;
    private final Terminal terminal;
    private final List<UploadQueue> queues;
    private final List<Thread> workers;
    private final AtomicInteger registered = new AtomicInteger();
    private final AtomicInteger refused = new AtomicInteger();
    private volatile double share;
    private volatile @Nullable RuntimeException fatal;

    public Uploads(RemoteDirectory directory, Terminal terminal) {
        this.terminal = terminal;
        this.directory = directory;
        this.inBatches = directory.takesBatches();
        this.queues = Stream.generate(UploadQueue::new)
                .limit(inBatches ? BATCH_WORKERS : SINGLE_WORKERS)
                .toList();
        this.workers = queues.stream()
                .map(queue -> Daemons.named("wotdir-import").newThread(() -> work(queue)))
                .toList();
        workers.forEach(Thread::start);
    }

    /** How much of the input has been read, from 0 to 1. */
    public void reached(double done) {
        share = done;
    }

    /** An anonymous TD gets its id here, so that sending it again after a 503 cannot register it twice. */
    public void document(String place, String text) {
        Optional<String> id = idIfReadyToSend(text);
        if (id.isPresent()) {
            enqueue(new Upload(place, id.get(), text.getBytes(UTF_8), false));
            return;
        }
        JsonNode parsed;
        try {
            parsed = WebThingsConverter.converted(Json.parse(text, Inputs.MAX_NESTING));
        } catch (Refusal refusal) {
            unreadable(place, refusal.getMessage());
            return;
        }
        if (!(parsed instanceof ObjectNode td)) {
            unreadable(place, "A TD is a JSON object.");
            return;
        }
        boolean anonymous =
                td.putIfAbsent("id", TextNode.valueOf(ThingId.random().value())) == null;
        Upload upload = new Upload(place, td.path("id").asText(), Json.bytes(td), anonymous);
        if (References.scheme(upload.id()).isEmpty()) {
            report(
                    upload,
                    Optional.of(TdValidator.mistakesIn(td).stream()
                            .map(Mistake::toString)
                            .collect(Collectors.joining("; "))));
            return;
        }
        enqueue(upload);
    }

    /** The id of a TD on one line that needs no conversion. Building and writing its tree would take twice as long. */
    private static Optional<String> idIfReadyToSend(String text) {
        JsonNode td = text.indexOf('\n') < 0 ? Json.onlyMembers(text, Set.of("@context", "id")) : Json.object();
        return Optional.ofNullable(td.path("id").textValue())
                .filter(id -> References.scheme(id).isPresent()
                        && Encodings.unstorable(id).isEmpty())
                .filter(id -> Contexts.names(td, Contexts.TD_1_1) || Contexts.names(td, Contexts.TD_1_0));
    }

    private void enqueue(Upload upload) {
        await(() ->
                queues.get(Math.floorMod(upload.id().hashCode(), queues.size())).add(upload));
    }

    private void work(UploadQueue queue) {
        try {
            for (List<Upload> taken = queue.take(); !taken.isEmpty() && fatal == null; taken = queue.take()) {
                send(taken);
            }
        } catch (RuntimeException e) {
            fatal = e;
            queues.forEach(UploadQueue::close);
        } catch (InterruptedException closed) {
            // The command is ending.
        }
    }

    /** Whatever a batch has left undecided goes singly, which waits out an outage and gives each TD its own reason. */
    private void send(List<Upload> uploads) {
        Optional<List<JsonNode>> entries =
                inBatches ? directory.putAll(uploads.stream().map(Upload::td).toList()) : Optional.empty();
        for (int i = 0; i < uploads.size() && fatal == null; i++) {
            Upload upload = uploads.get(i);
            int status =
                    entries.isPresent() ? entries.get().get(i).path("status").asInt() : 503;
            if (status == 503) {
                report(upload, directory.put(upload.id(), upload.td()));
            } else {
                report(
                        upload,
                        status / 100 == 2
                                ? Optional.empty()
                                : Optional.of(RemoteDirectory.why(
                                        status, entries.orElseThrow().get(i))));
            }
        }
    }

    private void report(Upload upload, Optional<String> refusal) {
        if (refusal.isPresent()) {
            unreadable(upload.anonymous() ? upload.place() : upload.place() + " (" + upload.id() + ")", refusal.get());
            return;
        }
        if (upload.anonymous()) {
            terminal.result(upload.place() + ": " + upload.id());
        }
        terminal.progress(share, registered.incrementAndGet() + " registered");
    }

    public void unreadable(String place, String why) {
        refused.incrementAndGet();
        terminal.remark(place + ": " + why);
    }

    /** Waits for the remaining uploads, and returns how many TDs were registered. */
    public int finish() {
        queues.forEach(UploadQueue::close);
        workers.forEach(worker -> await(worker::join));
        return registered.get();
    }

    public int refused() {
        return refused.get();
    }

    private interface Wait {
        void run() throws InterruptedException;
    }

    /** Afterwards it throws a worker's failure, if there was one. */
    private void await(Wait wait) {
        try {
            wait.run();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CannotStart("The command was interrupted.", e);
        }
        RuntimeException failure = fatal;
        if (failure != null) {
            throw failure;
        }
    }

    @Override
    public void close() {
        terminal.endProgress();
        workers.forEach(Thread::interrupt);
    }
}
