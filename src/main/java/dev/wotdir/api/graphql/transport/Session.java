package dev.wotdir.api.graphql.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.api.graphql.engine.GraphQlErrors;
import dev.wotdir.api.graphql.engine.GraphQlRequest;
import dev.wotdir.json.Json;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.ClientWait;
import dev.wotdir.runtime.Offload;
import graphql.language.OperationDefinition.Operation;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.Cancellable;
import io.vertx.core.Vertx;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One WebSocket that speaks {@code graphql-transport-ws}. An operation's next response is produced only after the
 * previous one was sent, so a slow client holds limited memory. All state belongs to the socket's event loop.
 */
final class Session {
    private static final String PROTOCOL = "graphql-transport-ws";
    private static final long INIT_MILLIS = 10_000;
    private static final int MAX_OPERATIONS = 100;

    /** The fixed memory of a running operation, not counting its request and its results. */
    private static final int OPERATION_BYTES = 4 << 10;

    /** Identifies the caller from an {@code Authorization} value, and runs that caller's operations. */
    record Backend(
            Function<Optional<String>, Uni<Caller>> identify, BiFunction<Caller, GraphQlRequest, Multi<byte[]>> run) {}

    /** A parsed message, with the reason if it is refused. {@code json} is the missing node if it is malformed. */
    private record Message(JsonNode json, Optional<Refusal> refusal) {}

    private final MessageSocket socket;
    private final Backend backend;
    private final Settings settings;
    private final Vertx vertx;
    private final Map<String, Cancellable> running = new HashMap<>();
    private final ClientWait initWait;

    private Optional<Caller> caller = Optional.empty();
    private long expiry = -1;

    Session(MessageSocket socket, Backend backend, Settings settings, Vertx vertx, Runnable onClose) {
        this.backend = backend;
        this.socket = socket;
        this.settings = settings;
        this.vertx = vertx;
        this.initWait = socket.waitForClient();
        long timeout = vertx.setTimer(INIT_MILLIS, timer -> {
            if (!socket.isInitialised()) {
                socket.close(4408, "Connection initialisation timeout");
            }
        });
        long keepAlive = vertx.setPeriodic(settings.eventKeepAlive().toMillis(), tick -> socket.ping());
        socket.start(this::receive, () -> {
            onClose.run();
            initWait.close();
            vertx.cancelTimer(timeout);
            vertx.cancelTimer(keepAlive);
            vertx.cancelTimer(expiry);
            running.values().forEach(Cancellable::cancel);
        });
        if (!socket.speaks(PROTOCOL)) {
            socket.close(4406, "The subprotocol must be " + PROTOCOL);
        }
    }

    private Uni<Void> receive(String text) {
        Account account = socket.openAccount();
        return Offload.parsing(text, account::take, () -> parse(text))
                .onFailure()
                .invoke(account::close)
                .plug(parsed -> Offload.isSmall(text.length()) ? parsed : parsed.emitOn(socket::onLoop))
                .chain(message -> {
                    String type = message.json().path("type").asText();
                    if (message.refusal().isEmpty() && type.equals("subscribe")) {
                        subscribe(message.json(), account);
                        return Uni.createFrom().voidItem();
                    }
                    account.close();
                    return handle(message);
                });
    }

    private Message parse(String text) {
        try {
            return new Message(GraphQlRequest.parse(text, settings), Optional.empty());
        } catch (Refusal refusal) {
            boolean wellFormed = refusal.mistakes().stream()
                    .noneMatch(mistake -> mistake.field().equals(Mistake.ROOT));
            return new Message(wellFormed ? Json.read(text) : MissingNode.getInstance(), Optional.of(refusal));
        }
    }

    private Uni<Void> handle(Message message) {
        JsonNode json = message.json();
        if (message.refusal().isPresent()) {
            refuse(json, message.refusal().get());
            return Uni.createFrom().voidItem();
        }
        switch (json.path("type").asText()) {
            case "connection_init" -> {
                return initialise(json.path("payload"));
            }
            case "ping" -> socket.sendOrClose("{\"type\":\"pong\"}");
            case "pong" -> {}
            case "complete" ->
                Optional.ofNullable(running.remove(json.path("id").asText())).ifPresent(Cancellable::cancel);
            default -> socket.close(4400, "Unknown message type");
        }
        return Uni.createFrom().voidItem();
    }

    /** A document that cannot be stored fails only its operation. Malformed JSON closes the socket. */
    private void refuse(JsonNode message, Refusal refusal) {
        if (message.path("id").isTextual() && caller.isPresent()) {
            socket.sendOrClose(message(message.path("id").asText(), "error", Json.text(GraphQlErrors.list(refusal))));
        } else {
            socket.close(4400, "The message is not JSON");
        }
    }

    /** A client may subscribe without waiting for the acknowledgement, so later messages wait for this. */
    private Uni<Void> initialise(JsonNode payload) {
        if (socket.isInitialised()) {
            socket.close(4429, "Too many initialisation requests");
            return Uni.createFrom().voidItem();
        }
        initWait.close();
        socket.initialised();
        Optional<String> authorization = Stream.of(
                        "/Authorization", "/authorization", "/headers/Authorization", "/token")
                .flatMap(member -> Json.strings(payload.at(member)).stream())
                .map(value -> value.contains(" ") ? value : "Bearer " + value)
                .findFirst();
        Uni<Caller> identified = backend.identify().apply(authorization);
        return identified.emitOn(socket::onLoop).invoke(this::acknowledge).replaceWithVoid();
    }

    private void acknowledge(Caller identified) {
        if (identified.scopes().isEmpty() && identified.subject().isEmpty()) {
            socket.close(4403, "Forbidden");
        } else if (socket.isOpen()) {
            socket.identified(identified.share());
            caller = Optional.of(identified);
            identified
                    .timeLeft()
                    .ifPresent(left -> expiry = vertx.setTimer(Math.max(1, left.toMillis()), timer -> expire()));
            socket.sendOrClose("{\"type\":\"connection_ack\"}");
        }
    }

    private void expire() {
        socket.close(4403, "The token has expired");
    }

    /** {@code account} holds the parsed message, which is needed for as long as the operation runs. */
    private void subscribe(JsonNode message, Account account) {
        String id = message.path("id").asText();
        if (caller.isEmpty()) {
            socket.close(4401, "Unauthorized");
        } else if (id.isEmpty()) {
            socket.close(4400, "A subscribe message needs an id");
        } else if (running.containsKey(id)) {
            socket.close(4409, "A subscriber with this id already exists");
        }
        if (!socket.isOpen()) {
            account.close();
            return;
        }
        Multi<?> sent = Multi.createFrom()
                .deferred(() -> start(message.path("payload"), account))
                .call(response -> socket.send(message(id, "next", new String(response, UTF_8))))
                .onTermination()
                .invoke(account::close);
        running.put(id, sent.subscribe().with(each -> {}, failure -> fail(id, failure), () -> end(id, "complete", "")));
    }

    private Multi<byte[]> start(JsonNode payload, Account account) {
        if (running.size() >= MAX_OPERATIONS) {
            throw Refusal.tooExpensive("A socket may run at most " + MAX_OPERATIONS + " operations at once.");
        }
        account.take(OPERATION_BYTES);
        return backend.run().apply(caller.orElseThrow(), GraphQlRequest.of(payload, EnumSet.allOf(Operation.class)));
    }

    /** An interrupted stream closes the socket, which makes clients reconnect to any replica. */
    private void fail(String id, Throwable failure) {
        if (Refusal.is(failure, Refusal.Reason.INTERRUPTED)) {
            socket.onLoop(() -> socket.close(1012, "Connect again and resume"));
        } else if (Refusal.is(failure, Refusal.Reason.INVALID_TOKEN)) {
            socket.onLoop(this::expire);
        } else {
            end(id, "error", Json.text(GraphQlErrors.list(failure)));
        }
    }

    private void end(String id, String type, String payload) {
        socket.onLoop(() -> {
            if (running.remove(id) != null) {
                socket.sendOrClose(message(id, type, payload));
            }
        });
    }

    private static String message(String id, String type, String payload) {
        return "{\"id\":%s,\"type\":\"%s\"%s}"
                .formatted(Json.text(TextNode.valueOf(id)), type, payload.isEmpty() ? "" : ",\"payload\":" + payload);
    }
}
