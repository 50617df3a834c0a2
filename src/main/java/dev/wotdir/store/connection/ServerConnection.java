package dev.wotdir.store.connection;

import io.netty.channel.Channel;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.pgclient.PgConnection;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.impl.SocketConnectionBase;
import io.vertx.sqlclient.impl.SqlConnectionInternal;

/** One socket to PostgreSQL. The pool gives out a new handle for it each time it is borrowed. */
public final class ServerConnection {
    /** Time for a cancel request to arrive. A pooler forgets the cancel key as soon as the connection closes. */
    private static final long CANCEL_MILLIS = 1000;

    private final SqlConnection first;
    private final boolean readOnly;
    private final long opened = System.nanoTime();
    private volatile boolean retired;

    ServerConnection(SqlConnection first, boolean readOnly) {
        this.first = first;
        this.readOnly = readOnly;
    }

    /** Vert.x has no public access to a connection's socket, and its own close waits for the running statement. */
    static Channel channelOf(SqlConnection handle) {
        return ((SocketConnectionBase) ((SqlConnectionInternal) handle).unwrap().unwrap())
                .socket()
                .channelHandlerContext()
                .channel();
    }

    /** Stops Vert.x from logging notices and failures. A failure also fails the statement, which reports it. */
    static void keepQuiet(SqlConnection handle) {
        PgConnection.cast(handle).noticeHandler(notice -> {}).exceptionHandler(failure -> {});
    }

    SqlConnection handle() {
        return first;
    }

    /** Whether the server was read-only when this connection was opened. */
    public boolean wasReadOnly() {
        return readOnly;
    }

    /** Keeps the pool from handing this out again. */
    void retire() {
        retired = true;
    }

    boolean isUsable(long openedAfter) {
        return !retired && opened - openedAfter > 0;
    }

    /** Cancels the running statement, and closes the socket whether or not the server answers. */
    public void abort(Vertx vertx) {
        retire();
        PgConnection.cast(first).cancelRequest();
        vertx.setTimer(CANCEL_MILLIS, timer -> close());
    }

    /** The first close sends PostgreSQL's Terminate message. The second closes without waiting until it is sent. */
    @SuppressWarnings("FutureReturnValueIgnored")
    Future<Void> close() {
        Channel channel = channelOf(first);
        channel.eventLoop().execute(() -> {
            if (channel.isOpen()) {
                channel.close();
                channel.unsafe().close(channel.voidPromise());
            }
        });
        return Future.future(closed -> channel.closeFuture().addListener(done -> closed.complete()));
    }
}
