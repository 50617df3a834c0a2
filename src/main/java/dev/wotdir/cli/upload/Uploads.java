package dev.wotdir.cli.upload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.bytes.Encodings;
import dev.wotdir.cli.io.Inputs;
import dev.wotdir.cli.remote.RemoteDirectory;
import dev.wotdir.cli.upload.UploadQueue.Upload;
import dev.wotdir.json.Json;
import dev.wotdir.runtime.Daemons;
import dev.wotdir.td.Contexts;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.ThingId;
import dev.wotdir.td.schema.TdValidator;
import dev.wotdir.td.webthings.WebThingsConverter;
import dev.wotdir.uri.References;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends TDs in parallel. Documents with the same id keep their order, so the last one wins. */
public final class Uploads implements AutoCloseable {
    private final Destination destination;
    private final ImportReport report;
    private final List<UploadQueue> queues;
    private final List<Thread> workers;
    private volatile @Nullable RuntimeException fatal;

    public Uploads(Destination destination, ImportReport report) {
        this.destination = destination;
        this.report = report;
        this.queues =
                Stream.generate(UploadQueue::new).limit(destination.workers()).toList();
        this.workers = queues.stream()
                .map(queue -> Daemons.named("wotdir-import").newThread(() -> work(queue)))
                .toList();
        workers.forEach(Thread::start);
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
            report.refuse(place, refusal.getMessage());
            return;
        }
        if (!(parsed instanceof ObjectNode td)) {
            report.refuse(place, "A TD is a JSON object.");
            return;
        }
        if (!DocumentKind.mayBeThing(td)) {
            report.refuse(place, "It is JSON, but no TD, Thing Model or SDF file.");
            return;
        }
        boolean anonymous =
                td.putIfAbsent("id", TextNode.valueOf(ThingId.random().value())) == null;
        Upload upload = new Upload(place, td.path("id").asText(), Json.bytes(td), anonymous);
        if (References.scheme(upload.id()).isEmpty()) {
            String mistakes =
                    TdValidator.mistakesIn(td).stream().map(Mistake::toString).collect(Collectors.joining("; "));
            report.add(upload, Outcome.refused(mistakes));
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
                destination.put(taken, report::add);
            }
        } catch (RuntimeException e) {
            fatal = e;
            queues.forEach(UploadQueue::close);
        } catch (InterruptedException closed) {
            // The command is ending.
        }
    }

    /** Waits for the remaining uploads. */
    public void finish() {
        queues.forEach(UploadQueue::close);
        workers.forEach(worker -> await(worker::join));
    }

    private interface Wait {
        void run() throws InterruptedException;
    }

    /** Afterwards it throws a worker's failure, if there was one. */
    private void await(Wait wait) {
        try {
            wait.run();
        } catch (InterruptedException e) {
            throw RemoteDirectory.interrupted(e);
        }
        RuntimeException failure = fatal;
        if (failure != null) {
            throw failure;
        }
    }

    @Override
    public void close() {
        workers.forEach(Thread::interrupt);
    }
}
