package dev.wotdir.api.http.connection;

import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.memory.Share;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.http.impl.HttpServerRequestInternal;
import io.vertx.core.net.impl.ConnectionBase;
import io.vertx.ext.web.RoutingContext;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The memory that one HTTP request, or the WebSocket that it becomes, has reserved. */
public final class RequestMemory {
    /** A response up to this size is not charged to its request. If it stays unsent, its connection is charged. */
    public static final int SMALL_ANSWER_BYTES = 32 << 10;

    /** The objects that Vert.x and Quarkus keep for a request. */
    private static final int REQUEST_BYTES = 8 << 10;

    private final HttpServerRequest request;
    private final MemoryBudget memory;
    private final Channel channel;
    private final Optional<ConnectionMemory> connection;
    private final RequestHead head;
    private volatile @Nullable Account account;
    private volatile boolean ended;

    private RequestMemory(HttpServerRequest request, MemoryBudget memory) {
        this.request = request;
        this.memory = memory;
        this.channel = channelOf(request);
        this.connection = ConnectionMemory.of(channel);
        this.head = RequestHead.of(request.uri(), request.headers());
    }

    static Channel channelOf(HttpServerRequest request) {
        return ((ConnectionBase) request.connection()).channel();
    }

    static void begin(RoutingContext context, MemoryBudget memory) {
        var locals = ((HttpServerRequestInternal) context.request()).context();
        if (locals.getLocal(RequestMemory.class) != null) {
            return; // it was rerouted
        }
        RequestMemory held = new RequestMemory(context.request(), memory);
        locals.putLocal(RequestMemory.class, held);
        held.connection.ifPresent(connection -> connection.begin(held, held.head));
        RequestEnd.then(context, held::end);
    }

    public static RequestMemory of(HttpServerRequest request) {
        return Objects.requireNonNull(
                ((HttpServerRequestInternal) request).context().getLocal(RequestMemory.class));
    }

    /** Charges the request to its caller's share, or throws a {@link Refusal}. Until then its connection is charged. */
    public void admit(Share share, boolean lasting) {
        Account opened = lasting ? memory.openLongLived(share) : memory.open(share);
        opened.take(headBytes() + connection.map(ConnectionMemory::ownBytes).orElse(0));
        Optional.ofNullable(account).ifPresent(Account::close);
        account = opened;
        if (ended) {
            opened.close();
        }
    }

    boolean isAdmitted() {
        return account != null;
    }

    long headBytes() {
        return REQUEST_BYTES + head.heapBytes();
    }

    /** It is closed when the request ends. */
    public Account account() {
        return Objects.requireNonNull(account, "The request has not been admitted.");
    }

    /** Releases the request's memory. It is not called automatically for a WebSocket. */
    public void end() {
        ended = true;
        Optional.ofNullable(account).ifPresent(Account::close);
        connection.ifPresent(open -> open.end(this));
    }

    /** Disconnects the client. In HTTP/2 only this stream is reset, unless the whole connection has stalled. */
    public void drop() {
        if (request.version() == HttpVersion.HTTP_2 && channel.isWritable()) {
            request.response().reset();
        } else {
            abort(channel);
        }
    }

    /** Closes at once. Vert.x's own close would wait until the client has read all unsent data. */
    static void abort(Channel channel) {
        channel.eventLoop().execute(() -> {
            if (channel.isOpen()) {
                if (!channel.isWritable()) {
                    channel.config().setOption(ChannelOption.SO_LINGER, 0); // frees the kernel's buffers too
                }
                var unused = channel.pipeline().firstContext().close();
            }
        });
    }

    /** For a WebSocket: the listener is told, on the event loop, the size of the messages not yet handled. */
    public void onUnhandledBytes(LongConsumer listener) {
        connection.ifPresent(open -> open.becomeSocket(listener));
    }

    public void messageHandled() {
        connection.ifPresent(ConnectionMemory::messageHandled);
    }

    /** Discards further input, and closes the connection after a second. */
    public void stopReading() {
        connection.ifPresent(ConnectionMemory::stopReading);
    }
}
