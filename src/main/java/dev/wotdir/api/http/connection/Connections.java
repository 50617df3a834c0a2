package dev.wotdir.api.http.connection;

import dev.wotdir.memory.MemoryBudget;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ServerChannel;
import io.netty.channel.SingleThreadEventLoop;
import io.quarkus.vertx.http.HttpServerOptionsCustomizer;
import io.quarkus.vertx.http.HttpServerStart;
import io.quarkus.vertx.http.HttpsServerStart;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.impl.VertxInternal;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Tracks all open connections. When their share runs low, it closes those that are largest and longest idle. */
@Singleton
class Connections implements HttpServerOptionsCustomizer {
    private static final long PAUSE_MILLIS = 50;
    private static final long TLS_PAUSE_MILLIS = 500;

    private final MemoryBudget memory;
    private final Set<ConnectionMemory> open = ConcurrentHashMap.newKeySet();

    private final AtomicInteger closing = new AtomicInteger();

    Connections(MemoryBudget memory) {
        this.memory = memory;
    }

    /** A compressed WebSocket message can inflate a thousandfold before it could be counted. */
    @Override
    public void customizeHttpServer(HttpServerOptions options) {
        options.setPerMessageWebSocketCompressionSupported(false).setPerFrameWebSocketCompressionSupported(false);
    }

    @Override
    public void customizeHttpsServer(HttpServerOptions options) {
        customizeHttpServer(options);
    }

    void install(@Observes Router router) {
        router.route().order(Integer.MIN_VALUE).handler(context -> {
            // A pipelined request can reach the router after its connection has closed, and may then be incomplete.
            if (RequestMemory.channelOf(context.request()).isOpen()) {
                RequestEnd.track(context);
                RequestMemory.begin(context, memory);
                context.next();
            }
        });
    }

    void watchPlain(@ObservesAsync HttpServerStart started, Vertx vertx) {
        watch(vertx, false);
    }

    void watchSecure(@ObservesAsync HttpsServerStart started, Vertx vertx) {
        watch(vertx, true);
    }

    /** Quarkus reports a connection only with its first request, so this adds a handler to the listening socket. */
    private void watch(Vertx vertx, boolean secure) {
        SingleThreadEventLoop acceptor = (SingleThreadEventLoop)
                ((VertxInternal) vertx).getAcceptorEventLoopGroup().next();
        acceptor.execute(() -> acceptor.registeredChannelsIterator().forEachRemaining(listening -> {
            if (listening instanceof ServerChannel) {
                listening.pipeline().addFirst(new ChannelInboundHandlerAdapter() {
                    @Override
                    public void channelRead(ChannelHandlerContext context, Object accepted) {
                        boolean nearlyFull = add((Channel) accepted, secure).isNearlyFull();
                        context.fireChannelRead(accepted);
                        if (nearlyFull) {
                            makeRoom();
                            pause(listening, secure ? TLS_PAUSE_MILLIS : PAUSE_MILLIS);
                        }
                    }
                });
            }
        }));
    }

    /** Stops accepting for a moment. Otherwise each new connection would evict the previous before it is served. */
    private static void pause(Channel listening, long millis) {
        listening.config().setAutoRead(false);
        var unused = listening
                .eventLoop()
                .schedule(() -> listening.config().setAutoRead(true), millis, TimeUnit.MILLISECONDS);
    }

    private ConnectionMemory add(Channel channel, boolean secure) {
        ConnectionMemory connection = new ConnectionMemory(channel, secure, memory, this::makeRoom);
        open.add(connection);
        connection.whenFreed(() -> open.remove(connection));
        return connection;
    }

    /** Closes connections to free a quarter of their memory. Runs before the limit is hit, as closing takes time. */
    private synchronized void makeRoom() {
        if (closing.get() > 0) {
            return;
        }
        record Candidate(ConnectionMemory connection, long bytes, double cost) {}
        long now = System.nanoTime();
        List<Candidate> candidates = open.stream()
                .map(connection -> {
                    long bytes = connection.account().held();
                    return new Candidate(connection, bytes, (double) bytes * (now - connection.lastServed()));
                })
                .sorted(Comparator.comparingDouble(Candidate::cost).reversed())
                .toList();
        long wanted = candidates.stream().mapToLong(Candidate::bytes).sum() / 4;
        for (int i = 0; wanted > 0; i++) {
            wanted -= candidates.get(i).bytes();
            closing.incrementAndGet();
            candidates.get(i).connection().drop();
            candidates.get(i).connection().whenFreed(closing::decrementAndGet);
        }
    }
}
