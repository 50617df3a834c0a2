package dev.wotdir.store.connection;

import io.netty.channel.Channel;
import io.quarkus.reactive.pg.client.PgPoolCreator;
import io.quarkus.runtime.ShutdownEvent;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.impl.CloseFuture;
import io.vertx.core.impl.VertxInternal;
import io.vertx.pgclient.impl.PgPoolImpl;
import io.vertx.pgclient.spi.PgDriver;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.PoolOptions;
import io.vertx.sqlclient.SqlConnection;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Vert.x's pool, filled by {@link Connector}, and with a way to stop using the connections that it has. */
@Singleton
public class ConnectionPool implements PgPoolCreator {
    public static final int SIZE = 10;

    private static final long CLOSE_MILLIS = 1000;

    /** A connection for one piece of work. Closing the handle gives it back. */
    public record Borrowed(SqlConnection handle, ServerConnection server) {
        /** Makes this the connection that Hibernate gets on a context. */
        public void lendToHibernate(Context context) {
            context.putLocal(Borrowed.class, handle);
        }
    }

    private final Connector connector;
    private final RewindDetector rewinds;
    private final CloseFuture closing = new CloseFuture();
    private final Pool pool;
    private final Map<Channel, ServerConnection> open = new ConcurrentHashMap<>();
    private volatile long retiredBefore = System.nanoTime();

    @SuppressWarnings("deprecation") // connectionProvider: its successor cannot try one host after another
    ConnectionPool(Connector connector, RewindDetector rewinds, Vertx vertx) {
        this.connector = connector;
        this.rewinds = rewinds;
        this.pool = PgDriver.INSTANCE
                .newPool(vertx, () -> Future.failedFuture("unused"), new PoolOptions().setMaxSize(SIZE), closing)
                .connectionProvider(this::connect);
    }

    /** The pool that Quarkus gives to Hibernate, which thus works on a connection that a timeout can abort. */
    @Override
    public Pool create(Input input) {
        return new PgPoolImpl((VertxInternal) input.vertx(), closing, pool) {
            @Override
            public Future<SqlConnection> getConnection() {
                SqlConnection lent = input.vertx().getOrCreateContext().getLocal(Borrowed.class);
                return Future.succeededFuture(Objects.requireNonNull(lent, "Sessions are opened by Database.query"));
            }
        };
    }

    /** After a failover every connection is new, so none is used before the server's history has been checked. */
    private Future<SqlConnection> connect(Context context) {
        return connector.connect(context).compose(server -> {
            Channel channel = ServerConnection.channelOf(server.handle());
            open.put(channel, server);
            channel.closeFuture().addListener(closed -> open.remove(channel));
            return rewinds.check(server.handle(), server).map(server.handle());
        });
    }

    /** To be called on a context, which is also where it answers. */
    public Future<Borrowed> borrow(Context context) {
        return pool.getConnection().compose(handle -> {
            ServerConnection.keepQuiet(handle);
            ServerConnection server = open.get(ServerConnection.channelOf(handle));
            if (server == null || !server.isUsable(retiredBefore)) {
                return (server == null ? Future.<Void>succeededFuture() : server.close())
                        .eventually(() -> handle.close())
                        .transform(closed -> Future.future(next ->
                                context.runOnContext(back -> borrow(context).onComplete(next))));
            }
            // The address may move on to a new primary at any moment, and this server would then miss its writes.
            if (server.wasReadOnly() && !expectsReadOnly()) {
                server.retire();
            }
            return Future.succeededFuture(new Borrowed(handle, server));
        });
    }

    /** Has each open connection closed when its turn comes, and a new one used in its place. */
    public void retireAll() {
        retiredBefore = System.nanoTime();
    }

    /** Quarkus would not wait for the connections to close, and Netty warns of one that outlives its event loop. */
    void stop(@Observes @Priority(Integer.MAX_VALUE) ShutdownEvent shutdown) {
        closing.close()
                .otherwiseEmpty()
                .toCompletionStage()
                .toCompletableFuture()
                .completeOnTimeout(null, CLOSE_MILLIS, TimeUnit.MILLISECONDS)
                .join();
    }

    public boolean expectsReadOnly() {
        return connector.target().expectsReadOnly();
    }

    public int size() {
        return open.size();
    }
}
