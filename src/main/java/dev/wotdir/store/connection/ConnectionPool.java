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
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.Tuple;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** The Vert.x pool, filled by {@link Connector}. It can replace all of its connections, as after a failover. */
@Singleton
public class ConnectionPool implements PgPoolCreator {
    public static final int SIZE = 10;

    private static final long CLOSE_MILLIS = 1000;

    /** A connection for one piece of work. Closing the handle gives it back. */
    public record Borrowed(SqlConnection handle, ServerConnection server) {
        public Future<RowSet<Row>> execute(String sql, Tuple values) {
            return handle.preparedQuery(sql).execute(values);
        }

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

    /** Every connection after a failover is new, so checking each new one for lost writes covers all failovers. */
    private Future<SqlConnection> connect(Context context) {
        return connector.connect(context).compose(server -> {
            Channel channel = ServerConnection.channelOf(server.handle());
            open.put(channel, server);
            channel.closeFuture().addListener(closed -> open.remove(channel));
            return rewinds.check(server.handle(), server).map(server.handle());
        });
    }

    /** Must be called on {@code context}, and completes there. */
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
            // Use it only once: the address may soon point to a new primary, whose writes this server would miss.
            if (server.wasReadOnly() && !expectsReadOnly()) {
                server.retire();
            }
            return Future.succeededFuture(new Borrowed(handle, server));
        });
    }

    /** Marks every open connection to be closed and replaced the next time it is borrowed. */
    public void retireAll() {
        retiredBefore = System.nanoTime();
    }

    /** Waits for the connections to close. Quarkus would not, and Netty warns if they outlive their event loop. */
    void stop(@Observes @Priority(Integer.MAX_VALUE) ShutdownEvent shutdown) {
        var closed = closing.close().otherwiseEmpty().toCompletionStage().toCompletableFuture();
        closed.completeOnTimeout(null, CLOSE_MILLIS, TimeUnit.MILLISECONDS).join();
    }

    public boolean expectsReadOnly() {
        return connector.target().expectsReadOnly();
    }

    public int size() {
        return open.size();
    }
}
