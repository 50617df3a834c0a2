package dev.wotdir.api.graphql.transport;

import dev.wotdir.Refusal;
import dev.wotdir.api.http.connection.RequestMemory;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.ClientWait;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.memory.Share;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.core.http.WebSocketFrame;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/**
 * A WebSocket whose messages count against the memory budget in both directions. It delivers one message at a time.
 * Only {@link #send} may be called off its event loop.
 */
final class MessageSocket {
    /** Enough for a token, which is all that a client needs to send before {@code connection_init}. */
    private static final int MAX_BYTES_BEFORE_INIT = 32 << 10;

    /** Copies of a message: in the decoder, joined from its frames, and as text. */
    private static final int COPIES = 3;

    private static final int FRAME_CHARACTERS = 256 << 10;

    private final ServerWebSocket socket;
    private final RequestMemory request;
    private final MemoryBudget memory;
    private final Context loop = Objects.requireNonNull(Vertx.currentContext());
    private volatile Share share;
    private Account incoming;
    private Optional<ClientWait> arriving = Optional.empty();
    private Future<Void> lastSent = Future.succeededFuture();
    private boolean initialised;
    private boolean closing;
    private boolean handling;

    MessageSocket(ServerWebSocket socket, RequestMemory request, MemoryBudget memory, Share share) {
        this.socket = socket;
        this.request = request;
        this.memory = memory;
        this.share = share;
        this.incoming = memory.open(share);
    }

    /** The next message is delivered only after the result of {@code onMessage} has completed. */
    void start(Function<String, Uni<Void>> onMessage, Runnable onClose) {
        socket.closeHandler(closed -> {
            onClose.run();
            arriving.ifPresent(ClientWait::close);
            incoming.close();
            request.end();
        });
        socket.exceptionHandler(broken -> close(1009, "The message is too large or malformed"));
        socket.drainHandler(drained -> resumeIfReady());
        socket.binaryMessageHandler(ignored -> request.messageHandled());
        socket.textMessageHandler(text -> receive(text, onMessage));
        request.onUnhandledBytes(this::chargeIncoming);
    }

    private void receive(String text, Function<String, Uni<Void>> onMessage) {
        if (closing) {
            return;
        }
        handling = true;
        socket.pause();
        Uni<Void> handled = Uni.createFrom().deferred(() -> onMessage.apply(text));
        handled.emitOn(this::onLoop)
                .subscribe()
                .with(done -> messageHandled(), failure -> close(1013, "Try again later"));
    }

    private void messageHandled() {
        handling = false;
        request.messageHandled();
        resumeIfReady();
    }

    /** Reading stays paused while the client does not read our messages. */
    private void resumeIfReady() {
        if (!handling && !socket.isClosed() && !socket.writeQueueFull()) {
            socket.resume();
        }
    }

    private void chargeIncoming(long bytes) {
        if (!initialised && bytes > MAX_BYTES_BEFORE_INIT) {
            closeUnread(1009, "Send connection_init first");
        } else if (!incoming.tryResize(COPIES * bytes)) {
            closeUnread(1013, "The server has no memory for this message now");
        } else if (bytes <= MAX_BYTES_BEFORE_INIT || handling) {
            arriving.ifPresent(ClientWait::close);
            arriving = Optional.empty();
        } else if (arriving.isPresent()) {
            arriving.get().restart();
        } else {
            arriving = Optional.of(incoming.waitForClient(request::drop));
        }
    }

    /** Lifts the limit on what may be sent before {@code connection_init}. */
    void initialised() {
        initialised = true;
    }

    boolean isInitialised() {
        return initialised;
    }

    /** Moves the socket's memory to its caller's share of the budget, or throws a {@link Refusal}. */
    void identified(Share known) {
        share = known;
        request.admit(known, true);
        Account earlier = incoming;
        incoming = memory.open(known);
        try (earlier) {
            incoming.resize(earlier.held());
        }
    }

    /** Opens an account for one operation. */
    Account openAccount() {
        return memory.openLongLived(share);
    }

    ClientWait waitForClient() {
        return request.account().waitForClient(request::drop);
    }

    /**
     * Completes when the message is sent or the client has gone. If memory is short right now, the socket is closed so
     * that the client reconnects. Throws a {@link Refusal} if the message could never fit.
     */
    Uni<Void> send(String text) {
        long bytes = (long) COPIES * text.length();
        Account account = request.account();
        try {
            account.take(bytes);
        } catch (Refusal noMemory) {
            if (!account.couldFit(bytes)) {
                throw noMemory;
            }
            onLoop(() -> close(1013, "Try again later"));
            return Uni.createFrom().nothing();
        }
        Future<Void> sent = enqueue(text).andThen(done -> account.give(bytes));
        return Uni.createFrom().emitter(emitter -> sent.onComplete(done -> emitter.complete(null)));
    }

    /** The frames of two messages must not mix, so each waits for the one before. */
    private synchronized Future<Void> enqueue(String text) {
        lastSent = lastSent.transform(earlier -> write(text));
        return lastSent;
    }

    /** Sends a long message one frame after another, so that a slow client's progress is visible. */
    private Future<Void> write(String text) {
        ClientWait wait = waitForClient();
        Future<Void> written = Future.succeededFuture();
        for (int at = 0, end; at < text.length(); at = end) {
            end = Math.min(text.length(), at + FRAME_CHARACTERS);
            end += Character.isHighSurrogate(text.charAt(end - 1)) && end < text.length() ? 1 : 0;
            int from = at;
            int to = end;
            written = written.compose(next -> {
                wait.restart();
                String part = text.substring(from, to);
                boolean last = to == text.length();
                return socket.writeFrame(
                        from == 0
                                ? WebSocketFrame.textFrame(part, last)
                                : WebSocketFrame.continuationFrame(Buffer.buffer(part), last));
            });
        }
        return written.andThen(done -> wait.close());
    }

    /** Closes the socket if the message is too large to send. */
    void sendOrClose(String text) {
        try {
            send(text);
        } catch (Refusal tooLarge) {
            close(1009, "The answer is too large");
        }
    }

    void ping() {
        if (!socket.isClosed() && !socket.writeQueueFull()) {
            socket.writePing(Buffer.buffer());
        }
    }

    boolean speaks(String protocol) {
        return protocol.equals(socket.subProtocol());
    }

    boolean isOpen() {
        return !closing && !socket.isClosed();
    }

    void onLoop(Runnable task) {
        loop.runOnContext(now -> task.run());
    }

    void close(int code, String reason) {
        closing = true;
        socket.close((short) code, reason);
    }

    /** Does not wait for the client's close frame, which would come only after the rest of its message. */
    private void closeUnread(int code, String reason) {
        close(code, reason);
        request.stopReading();
    }
}
