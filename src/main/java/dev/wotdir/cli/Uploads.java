package dev.wotdir.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.td.ThingId;
import dev.wotdir.td.schema.TdValidator;
import dev.wotdir.td.webthings.WebThingsConverter;
import dev.wotdir.uri.References;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Registers documents in parallel. Documents with the same id keep their order, so the last one wins. */
final class Uploads implements Inputs.Sink, AutoCloseable {
    private static final int WORKERS = 8;

    private final RemoteDirectory directory;
    private final Terminal terminal = new Terminal();
    private final List<ExecutorService> workers =
            Stream.generate(Executors::newSingleThreadExecutor).limit(WORKERS).toList();
    private final Semaphore queueSlots = new Semaphore(4 * WORKERS);
    private final AtomicInteger registered = new AtomicInteger();
    private final AtomicInteger refused = new AtomicInteger();
    private volatile double share;
    private volatile @Nullable RuntimeException fatal;

    Uploads(RemoteDirectory directory) {
        this.directory = directory;
    }

    /** How much of the input has been read, from 0 to 1. */
    void reached(double done) {
        share = done;
    }

    /** An anonymous TD gets its id here, so that sending it again after a 503 cannot register it twice. */
    @Override
    public void document(String place, String text) {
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
        String id = td.path("id").asText();
        acquire(1);
        workers.get(Math.floorMod(id.hashCode(), WORKERS)).execute(() -> {
            try {
                upload(place, id, td, anonymous);
            } catch (RuntimeException e) {
                fatal = e;
            } finally {
                queueSlots.release();
            }
        });
    }

    private void upload(String place, String id, JsonNode td, boolean anonymous) {
        Optional<String> why = References.scheme(id).isPresent()
                ? directory.put(id, Json.bytes(td))
                : Optional.of(TdValidator.mistakesIn(td).stream()
                        .map(Mistake::toString)
                        .collect(Collectors.joining("; ")));
        if (why.isPresent()) {
            unreadable(anonymous ? place : place + " (" + id + ")", why.get());
            return;
        }
        if (anonymous) {
            terminal.result(place + ": " + id);
        }
        terminal.progress(share, registered.incrementAndGet() + " registered");
    }

    @Override
    public void unreadable(String place, String why) {
        refused.incrementAndGet();
        terminal.remark(place + ": " + why);
    }

    /** Waits for the remaining uploads. Returns whether every document was accepted. */
    boolean finish() {
        acquire(4 * WORKERS);
        terminal.endProgress();
        terminal.remark(registered + " registered, " + refused + " refused");
        return refused.get() == 0;
    }

    private void acquire(int places) {
        queueSlots.acquireUninterruptibly(places);
        if (fatal != null) {
            throw fatal;
        }
    }

    @Override
    public void close() {
        terminal.endProgress();
        workers.forEach(ExecutorService::shutdownNow);
    }
}
