package dev.wotdir.api.graphql.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.api.graphql.Errors;
import dev.wotdir.api.graphql.Request;
import dev.wotdir.directory.Caller;
import dev.wotdir.search.Budget;
import dev.wotdir.td.Json;
import graphql.language.OperationDefinition.Operation;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.Cancellable;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.ServerWebSocket;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One WebSocket that speaks {@code graphql-transport-ws}. An operation's next response is produced only when its last has
 * left, so a slow client costs bounded memory. All state belongs to the socket's event loop.
 */
final class Session {
    private static final String PROTOCOL = "graphql-transport-ws";
    private static final long INIT_MILLIS = 10_000;
    private static final int MOST_OPERATIONS = 100;

    /** How the socket learns who is on it from an {@code Authorization} value, and runs each of their operations. */
    record Guard(Function<Optional<String>, Uni<Caller>> identify, BiFunction<Caller, Request, Multi<byte[]>> run) {}

    private final ServerWebSocket socket;
    private final Guard guard;

    private final Settings settings;
    private final Context loop;
    private final Map<String, Cancellable> running = new HashMap<>();
    private boolean greeted;
    private Optional<Caller> caller = Optional.empty();
    private long expiry = -1;

    Session(ServerWebSocket socket, Guard guard, Settings settings, Vertx vertx, Runnable onClose) {
        this.guard = guard;
        this.socket = socket;

        this.settings = settings;
        this.loop = vertx.getOrCreateContext();
        long patience = vertx.setTimer(INIT_MILLIS, timer -> {
            if (!greeted) {
                close(4408, "Connection initialisation timeout");
            }
        });
        long keepAlive = vertx.setPeriodic(settings.eventKeepAlive().toMillis(), tick -> {
            if (!socket.writeQueueFull()) {
                socket.writePing(Buffer.buffer());
            }
        });
        socket.closeHandler(closed -> {
            onClose.run();
            vertx.cancelTimer(patience);
            vertx.cancelTimer(keepAlive);
            vertx.cancelTimer(expiry);
            running.values().forEach(Cancellable::cancel);
        });
        socket.exceptionHandler(broken -> close(1009, "The message is too large or malformed"));
        socket.drainHandler(drained -> socket.resume());
        socket.textMessageHandler(this::receive);
        if (!PROTOCOL.equals(socket.subProtocol())) {
            close(4406, "The subprotocol must be " + PROTOCOL);
        }
    }

    private void receive(String text) {
        if (socket.writeQueueFull()) {
            socket.pause(); // a client that sends without reading
        }
        JsonNode message;
        try {
            message = Request.parse(text, settings);
        } catch (Refusal refusal) {
            refuse(text, refusal);
            return;
        }
        switch (message.path("type").asText()) {
            case "connection_init" -> greet(message.path("payload"));
            case "ping" -> socket.writeTextMessage("{\"type\":\"pong\"}");
            case "pong" -> {}
            case "subscribe" -> subscribe(message);
            case "complete" ->
                Optional.ofNullable(running.remove(message.path("id").asText())).ifPresent(Cancellable::cancel);
            default -> close(4400, "Unknown message type");
        }
    }

    /** A document that cannot be stored is that operation's error; only what is no JSON at all ends the socket. */
    private void refuse(String text, Refusal refusal) {
        boolean wellFormed =
                refusal.mistakes().stream().noneMatch(mistake -> mistake.field().equals(Mistake.ROOT));
        Optional<String> id = wellFormed
                ? Optional.ofNullable(Json.read(text.getBytes(UTF_8)).path("id").textValue())
                : Optional.empty();
        if (id.isPresent() && caller.isPresent()) {
            socket.writeTextMessage(message(id.get(), "error", Json.text(Errors.list(refusal))));
        } else {
            close(4400, "The message is not JSON");
        }
    }

    private void greet(JsonNode payload) {
        if (greeted) {
            close(4429, "Too many initialisation requests");
            return;
        }
        greeted = true;
        Optional<String> authorization = Stream.of(
                        "/Authorization", "/authorization", "/headers/Authorization", "/token")
                .flatMap(member -> Json.strings(payload.at(member)).stream())
                .map(value -> value.contains(" ") ? value : "Bearer " + value)
                .findFirst();
        socket.pause(); // a client may subscribe without waiting for the acknowledgement
        Uni.createFrom()
                .deferred(() -> guard.identify().apply(authorization))
                .emitOn(task -> loop.runOnContext(now -> task.run()))
                .onTermination()
                .invoke(socket::resume)
                .subscribe()
                .with(this::acknowledge, noKeys -> close(1013, "Try again later"));
    }

    private void acknowledge(Caller identified) {
        if (identified.scopes().isEmpty() && identified.subject().isEmpty()) {
            close(4403, "Forbidden");
        } else if (!socket.isClosed()) {
            caller = Optional.of(identified);
            identified
                    .timeLeft()
                    .ifPresent(left -> expiry = loop.owner().setTimer(Math.max(1, left.toMillis()), timer -> expire()));
            socket.writeTextMessage("{\"type\":\"connection_ack\"}");
        }
    }

    private void expire() {
        close(4403, "The token has expired");
    }

    private void subscribe(JsonNode message) {
        String id = message.path("id").asText();
        if (caller.isEmpty()) {
            close(4401, "Unauthorized");
        } else if (id.isEmpty()) {
            close(4400, "A subscribe message needs an id");
        } else if (running.containsKey(id)) {
            close(4409, "A subscriber with this id already exists");
        } else {
            running.put(
                    id,
                    Multi.createFrom()
                            .deferred(() -> start(message.path("payload")))
                            .onItem()
                            .transformToUniAndConcatenate(response -> send(id, "next", new String(response, UTF_8)))
                            .subscribe()
                            .with(sent -> {}, failure -> fail(id, failure), () -> end(id, "complete", "")));
        }
    }

    private Multi<byte[]> start(JsonNode payload) {
        if (running.size() >= MOST_OPERATIONS) {
            throw Budget.exceeded("A socket may run at most " + MOST_OPERATIONS + " operations at once.");
        }

        return guard.run().apply(caller.orElseThrow(), Request.of(payload, EnumSet.allOf(Operation.class)));
    }

    /** A stream that was cut off closes the socket, which makes clients connect again, to any replica. */
    private void fail(String id, Throwable failure) {
        if (failure instanceof Refusal refusal && refusal.reason() == Refusal.Reason.INTERRUPTED) {
            close(1012, "Connect again and resume");
        } else if (failure instanceof Refusal refusal && refusal.reason() == Refusal.Reason.INVALID_TOKEN) {
            expire();
        } else {
            end(id, "error", Json.text(Errors.list(failure)));
        }
    }

    private void end(String id, String type, String payload) {
        loop.runOnContext(now -> {
            if (running.remove(id) != null) {
                socket.writeTextMessage(message(id, type, payload));
            }
        });
    }

    private Uni<Boolean> send(String id, String type, String payload) {
        return Uni.createFrom()
                .emitter(
                        emitter -> socket.writeTextMessage(message(id, type, payload), done -> emitter.complete(true)));
    }

    private static String message(String id, String type, String payload) {
        return "{\"id\":%s,\"type\":\"%s\"%s}"
                .formatted(Json.text(TextNode.valueOf(id)), type, payload.isEmpty() ? "" : ",\"payload\":" + payload);
    }

    private void close(int code, String reason) {
        socket.close((short) code, reason);
    }
}
