package dev.wotdir.store.connection;

import dev.wotdir.Settings;
import dev.wotdir.runtime.Shutdown;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.store.postgres.SessionTarget;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.core.net.TrustOptions;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.SslMode;
import io.vertx.pgclient.spi.PgDriver;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.spi.ConnectionFactory;
import jakarta.inject.Singleton;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import javax.net.ssl.TrustManagerFactory;

/** Opens a connection to the first of the URL's hosts that answers in time and fits {@code target_session_attrs}. */
@Singleton
class Connector {
    private static final String ROLE = "SELECT current_setting('transaction_read_only')::boolean, pg_is_in_recovery()";

    /** Keeps factories reachable at shutdown. Their finalizer would close them after the event loops have stopped. */
    private static final List<ConnectionFactory> LEFT_OPEN = new CopyOnWriteArrayList<>();

    private record Candidate(DatabaseUrl.Host host, ServerConnection connection, boolean preferred) {}

    private final DatabaseUrl url;
    private final Vertx vertx;
    private final DatabaseStatus status;
    private final Shutdown shutdown;

    /** The last host of the preferred kind. It is tried first, to avoid waiting for an unreachable host before it. */
    private volatile DatabaseUrl.Host lastPreferred;

    Connector(Settings settings, Vertx vertx, DatabaseStatus status, Shutdown shutdown) {
        this.url = DatabaseUrl.of(settings);
        this.vertx = vertx;
        this.status = status;
        this.shutdown = shutdown;
        this.lastPreferred = url.hosts().get(0);
    }

    SessionTarget target() {
        return url.target();
    }

    Future<ServerConnection> connect(Context context) {
        List<DatabaseUrl.Host> hosts = Stream.concat(Stream.of(lastPreferred), url.hosts().stream())
                .distinct()
                .toList();
        List<Candidate> answered = new ArrayList<>();
        Future<Candidate> search = Future.failedFuture("no host");
        for (DatabaseUrl.Host host : hosts) {
            String unwanted = host + " is not " + url.target().label();
            search = search.recover(next -> open(context, host).compose(candidate -> {
                answered.add(candidate);
                return candidate.preferred() ? Future.succeededFuture(candidate) : Future.failedFuture(unwanted);
            }));
        }
        return search.recover(failure -> fallBack(answered, failure))
                .andThen(found -> answered.stream()
                        .filter(candidate -> !candidate.equals(found.result()))
                        .forEach(candidate -> candidate.connection().close()))
                .map(this::chosen);
    }

    private Future<Candidate> fallBack(List<Candidate> answered, Throwable failure) {
        if (answered.isEmpty()) {
            return Future.failedFuture(failure);
        }
        if (url.target().fallsBack()) {
            return Future.succeededFuture(answered.get(0));
        }
        noteRole(answered.get(0));
        return Future.failedFuture("no host is " + url.target().label() + ", as target_session_attrs asks");
    }

    private ServerConnection chosen(Candidate candidate) {
        if (candidate.preferred()) {
            lastPreferred = candidate.host();
        }
        noteRole(candidate);
        return candidate.connection();
    }

    private void noteRole(Candidate candidate) {
        if (candidate.connection().wasReadOnly()) {
            status.report(DatabaseFault.READ_ONLY, candidate.host() + " takes no writes");
        } else {
            status.clear(DatabaseFault.READ_ONLY);
        }
    }

    /** Each connection gets its own factory, because closing the factory is the only way to abort a hanging login. */
    private Future<Candidate> open(Context context, DatabaseUrl.Host host) {
        ConnectionFactory factory = PgDriver.INSTANCE.createConnectionFactory(vertx, options(host));
        Promise<Candidate> opened = Promise.promise();
        long millis = url.connectTimeout().toMillis();
        long timer = vertx.setTimer(millis, late -> opened.tryFail(host + " did not answer in " + millis + " ms"));
        Future<Candidate> answered = factory.connect(context).compose(connection -> {
            ServerConnection.keepQuiet(connection);
            ServerConnection.channelOf(connection).closeFuture().addListener(closed -> close(factory));
            return connection.query(ROLE).execute().map(rows -> {
                Row role = rows.iterator().next();
                boolean preferred = url.target().prefers(role.getBoolean(0), role.getBoolean(1));
                return new Candidate(host, new ServerConnection(connection, role.getBoolean(0)), preferred);
            });
        });
        answered.onComplete(opened::tryComplete, opened::tryFail);
        return opened.future().andThen(result -> {
            vertx.cancelTimer(timer);
            if (result.failed()) {
                close(factory);
            }
        });
    }

    /** During shutdown it stays open, since Netty logs an error if the event loops stop before it has closed. */
    private void close(ConnectionFactory factory) {
        if (shutdown.hasBegun()) {
            LEFT_OPEN.add(factory);
        } else {
            factory.close(Promise.promise());
        }
    }

    private PgConnectOptions options(DatabaseUrl.Host host) {
        // Omits the driver's extra_float_digits, which PgBouncer refuses and PostgreSQL 12 and later do not need.
        Map<String, String> startup =
                new HashMap<>(Map.of("application_name", "wotdir", "client_encoding", "utf8", "DateStyle", "ISO"));
        url.schema().ifPresent(schema -> startup.put("search_path", schema));
        PgConnectOptions options = new PgConnectOptions()
                .setHost(host.name().replaceAll("[\\[\\]]", ""))
                .setPort(host.port())
                .setDatabase(url.database())
                .setUser(url.user())
                .setPassword(url.password())
                .setProperties(startup)
                .setSslMode(SslMode.of(url.sslMode()))
                .setTrustAll(!url.verifies())
                .setHostnameVerificationAlgorithm(url.sslMode().equals("verify-full") ? "HTTPS" : "")
                // A transaction pooler may hand each statement to another session, which has not prepared it.
                .setCachePreparedStatements(!url.pooled())
                .setUseLayer7Proxy(url.pooled());
        if (url.verifies()) {
            options.setTrustOptions(url.sslRootCert()
                    .<TrustOptions>map(new PemTrustOptions()::addCertPath)
                    .orElseGet(Connector::systemTrust));
        }
        return options;
    }

    private static TrustOptions systemTrust() {
        try {
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init((KeyStore) null);
            return TrustOptions.wrap(trust);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JVM has a trust store", e);
        }
    }
}
