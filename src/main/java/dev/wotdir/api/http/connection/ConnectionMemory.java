package dev.wotdir.api.http.connection;

import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.memory.Share;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.AttributeKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Counts the memory of one connection that no admitted request is charged for: the idle connection itself, partial
 * messages, queued requests and unsent responses. It has a Netty handler on each side of the decoder.
 */
final class ConnectionMemory {
    private static final AttributeKey<ConnectionMemory> KEY = AttributeKey.valueOf(ConnectionMemory.class.getName());
    private static final int PLAIN_BYTES = 6 << 10;
    private static final int SECURE_BYTES = 24 << 10;
    private static final double NEARLY_FULL = 0.7;

    private final Channel channel;
    private final int ownBytes;
    private final MemoryBudget memory;
    private final Account account;
    private final Runnable makeRoom;
    private volatile long lastServed = System.nanoTime();
    private volatile boolean discarding;
    private final CompletableFuture<Void> freed = new CompletableFuture<>();

    // Guarded by this.
    private final List<RequestMemory> requests = new ArrayList<>(1);
    private final UnhandledInput input = new UnhandledInput();
    private @Nullable Http2ConnectionHandler http2;
    private @Nullable LongConsumer socket;
    private boolean begun;

    private boolean measuringAgain;

    ConnectionMemory(Channel channel, boolean secure, MemoryBudget memory, Runnable makeRoom) {
        this.memory = memory;
        this.channel = channel;
        this.ownBytes = secure ? SECURE_BYTES : PLAIN_BYTES;
        this.account = memory.open(Share.CONNECTIONS);
        this.makeRoom = makeRoom;
        account.tryResize(ownBytes); // if it fails, the first read does too and closes the connection
        channel.attr(KEY).set(this);
        channel.pipeline().addFirst(secure ? new BeforeTls() : new BeforeDecoder());
        // Netty frees a channel's buffers in a task that it queues after the close, so this waits for a second one.
        channel.closeFuture()
                .addListener(closed -> later(() -> later(() -> {
                    account.close();
                    freed.complete(null);
                })));
    }

    private void later(Runnable task) {
        if (!channel.eventLoop().isShuttingDown()) {
            channel.eventLoop().execute(task);
        }
    }

    /** Absent in a Lambda function, which has no sockets. */
    static Optional<ConnectionMemory> of(Channel channel) {
        return Optional.ofNullable(channel.attr(KEY).get());
    }

    Account account() {
        return account;
    }

    long lastServed() {
        return lastServed;
    }

    /** Whether all connections together have used most of their share. */
    boolean isNearlyFull() {
        return account.shareUsed() > NEARLY_FULL;
    }

    int ownBytes() {
        return ownBytes;
    }

    /** TLS buffers have a fixed size, so bytes are counted after decryption. This waits for the TLS handler. */
    private final class BeforeTls extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object bytes) {
            context.pipeline()
                    .addAfter(context.pipeline().context(SslHandler.class).name(), null, new BeforeDecoder())
                    .remove(this);
            context.fireChannelRead(bytes);
        }
    }

    private final class BeforeDecoder extends ChannelInboundHandlerAdapter {
        private boolean first = true;

        @Override
        public void channelRead(ChannelHandlerContext context, Object bytes) {
            if (bytes instanceof ByteBuf buffer) {
                if (!mayDecode(buffer.readableBytes())) {
                    buffer.release();
                    return;
                }
                if (first) {
                    first = false;
                    InvalidRequests.watch(context, buffer);
                }
            }
            context.fireChannelRead(bytes);
            measure();
        }

        /** An upgrade to HTTP/2 clears the pipeline. */
        @Override
        public void handlerRemoved(ChannelHandlerContext context) {
            if (channel.isOpen()) {
                later(() -> channel.pipeline().addFirst(new BeforeDecoder()));
            }
        }
    }

    private final class AfterDecoder extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            noteDecoded(message);
            if (message instanceof PongWebSocketFrame pong) {
                pong.release(); // nobody needs it, and a paused socket would queue it
            } else {
                context.fireChannelRead(message);
            }
        }

        /** Completes a cut-off pipelined request. Vert.x would fail on it, and never end the request before it. */
        @Override
        public void channelInactive(ChannelHandlerContext context) {
            if (hasUnfinishedWaitingRequest()) {
                context.fireChannelRead(LastHttpContent.EMPTY_LAST_CONTENT);
            }
            context.fireChannelInactive();
        }
    }

    /** If memory is short, reserves it before decoding: Netty reads all sockets before it frees closed ones. */
    private synchronized boolean mayDecode(int bytes) {
        input.received(bytes);
        if (!requests.isEmpty() && requests.get(0).isAdmitted() && !input.hasPipelinedRequests()) {
            return !discarding; // most likely a body or a message, which is charged where it is read
        }
        if (isNearlyFull()) {
            measure();
        }
        return !discarding;
    }

    /** Runs once the connection has closed and its buffers are free. */
    void whenFreed(Runnable action) {
        var unused = freed.thenRun(action);
    }

    private synchronized void noteDecoded(Object message) {
        input.decoded(message, !requests.isEmpty());
    }

    private synchronized boolean hasUnfinishedWaitingRequest() {
        return input.endsInPipelinedRequest();
    }

    /** Called on the event loop when a request reaches the router. */
    synchronized void begin(RequestMemory request, RequestHead head) {
        if (!begun) {
            begun = true;
            input.decodedHead(head);
            watchDecoder();
        }
        requests.add(request);
        input.requestBegun();
    }

    /** The pipeline is complete only after the first request has shown the HTTP version. */
    private void watchDecoder() {
        http2 = channel.pipeline().get(Http2ConnectionHandler.class);
        if (http2 == null && channel.isActive()) {
            channel.pipeline().addBefore("handler", null, new AfterDecoder());
        }
    }

    synchronized void end(RequestMemory request) {
        requests.remove(request);
        lastServed = System.nanoTime();
        measure();
    }

    synchronized void becomeSocket(LongConsumer unhandledBytes) {
        socket = unhandledBytes;
    }

    synchronized void messageHandled() {
        input.messageHandled();
        measure();
    }

    /** Discards further input and closes after a second, so that a client that is still sending can read the reason. */
    void stopReading() {
        if (!discarding) {
            discarding = true;
            var unused = channel.eventLoop().schedule(this::drop, 1, TimeUnit.SECONDS);
        }
    }

    void drop() {
        memory.countDropped();
        discarding = true;
        RequestMemory.abort(channel);
    }

    private synchronized void measure() {
        if (discarding) {
            return;
        }
        if (socket != null) {
            socket.accept(input.messageBytes());
        }
        long unsent = unsent();
        long bytes = unsent + unadmitted() + (socket == null && http2 == null ? input.requestBytes() : 0);
        boolean growing = bytes > Math.max(ownBytes, account.held());
        if (!account.tryResize(bytes)) {
            drop();
        }
        if (growing && isNearlyFull()) {
            makeRoom.run();
        }
        if (unsent > 0 && !measuringAgain) {
            measuringAgain = true;
            var unused = channel.eventLoop().schedule(this::measureAgain, 200, TimeUnit.MILLISECONDS);
        }
    }

    private synchronized void measureAgain() {
        measuringAgain = false;
        if (channel.isOpen()) {
            measure();
        }
    }

    /** The memory that is not yet charged to a request. An admitted request pays for its head and the connection. */
    private long unadmitted() {
        long own = ownBytes;
        long heads = 0;
        for (RequestMemory request : requests) {
            if (request.isAdmitted()) {
                own = 0;
            } else {
                heads += request.headBytes();
            }
        }
        return own + heads;
    }

    /** In HTTP/2 unsent responses are queued in their streams and cannot be measured, so they are estimated. */
    private long unsent() {
        var outbound = channel.unsafe().outboundBuffer();
        long bytes = outbound == null ? 0 : outbound.totalPendingWriteBytes();
        for (RequestMemory request : requests) {
            bytes -= bytes > 0 && request.isAdmitted() ? request.account().held() : 0;
        }
        int endedStreams = http2 == null ? 0 : http2.connection().numActiveStreams() - requests.size();
        return Math.max(0, bytes) + (long) Math.max(0, endedStreams) * RequestMemory.SMALL_ANSWER_BYTES;
    }
}
