package dev.wotdir.store.connection;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Notices that the database has lost writes, as after a failover to a standby that was behind. Revisions would then be
 * given out twice, so it marks the database as restored, like {@code --restored}.
 */
@Singleton
public class RewindDetector {
    private static final Logger LOG = Logger.getLogger(RewindDetector.class);

    private static final Duration CHECK_TIMEOUT = Duration.ofSeconds(10);

    /** Emptying a long log takes more time than a request may. */
    private static final Duration MARK_TIMEOUT = Duration.ofMinutes(5);

    /**
     * Whether {@code head} continues the history that this replica has seen: no counter went back, the known changes
     * are unchanged, and no newer change reuses a known stamp. A change that was trimmed from the log counts as
     * unchanged.
     */
    private static final String CONTINUES = """
            head.stamp >= $1 AND head.revision >= greatest($2::bigint, $4::bigint)
            AND coalesce(
                CASE WHEN head.revision = $2 THEN head.token END = $3,
                (SELECT follows = $3 FROM change WHERE revision = $2 + 1), true)
            AND coalesce((SELECT at = $5 FROM change WHERE revision = $4), true)
            AND NOT EXISTS (
                SELECT FROM (SELECT thing_id FROM change WHERE revision > $2 ORDER BY revision LIMIT 100) AS later,
                    LATERAL (SELECT lease.stamp FROM thing JOIN lease USING (key)
                             WHERE thing.id = later.thing_id OFFSET 0) AS written
                WHERE written.stamp <= $6)
            """;

    private final Vertx vertx;
    private final LongAdder rewinds = new LongAdder();

    // Guarded by this: the newest values that this replica has seen.
    private long stamp;
    private long headRevision;
    private long headStamp;
    private @Nullable UUID headToken;
    private Instant headTime = Instant.EPOCH;
    private long writeRevision;
    private Instant writeTime = Instant.EPOCH;

    RewindDetector(Vertx vertx) {
        this.vertx = vertx;
    }

    public synchronized void sawStamp(long seen) {
        stamp = Math.max(stamp, seen);
    }

    /** {@code now} is by the database's clock. */
    public synchronized void sawHead(long revision, long seenStamp, UUID token, Instant now) {
        sawStamp(seenStamp);
        if (headToken == null || revision > headRevision || (token.equals(headToken) && seenStamp >= headStamp)) {
            headStamp = seenStamp;
            headRevision = revision;
            headToken = token;
            headTime = now;
        }
    }

    /** A commit does not return its token, so its change is identified by its time. */
    public synchronized void sawChange(long revision, Instant at) {
        if (revision > writeRevision) {
            writeRevision = revision;
            writeTime = at;
        }
    }

    public long rewinds() {
        return rewinds.sum();
    }

    private synchronized Tuple seen() {
        return Tuple.of(stamp, headRevision, headToken, writeRevision, writeTime.atOffset(ZoneOffset.UTC), headStamp);
    }

    private synchronized OffsetDateTime headTime() {
        return headTime.atOffset(ZoneOffset.UTC);
    }

    /** Succeeds once the server is safe to use. Fails for a read-only server that lacks writes which were seen. */
    public Future<Void> check(SqlConnection connection, ServerConnection server) {
        Tuple seen = seen();
        OffsetDateTime lastSeen = headTime();
        return connection
                .preparedQuery("SELECT " + CONTINUES + " FROM head")
                .execute(seen)
                .timeout(CHECK_TIMEOUT.toSeconds(), TimeUnit.SECONDS)
                .compose(rows -> {
                    if (rows.iterator().next().getBoolean(0)) {
                        return Future.<Void>succeededFuture();
                    }
                    return server.wasReadOnly()
                            ? Future.failedFuture("it is read-only, and lacks writes that this replica has seen")
                            : mark(connection, seen, lastSeen).timeout(MARK_TIMEOUT.toSeconds(), TimeUnit.SECONDS);
                })
                .onFailure(mayBeWaitingOrInATransaction -> server.abort(vertx));
    }

    /** Tests the condition again under the lock, since another connection may already have marked the database. */
    private Future<Void> mark(SqlConnection connection, Tuple seen, OffsetDateTime lastSeen) {
        return connection
                .query("BEGIN; SET LOCAL idle_in_transaction_session_timeout = '5s'; SELECT 1 FROM head FOR UPDATE")
                .execute()
                .compose(locked -> connection
                        .preparedQuery("SELECT mark_restored() IS NULL FROM head WHERE NOT (" + CONTINUES + ")")
                        .execute(seen))
                .compose(rows -> rows.size() == 0
                        ? Future.succeededFuture(false)
                        : restamp(connection, lastSeen).map(true))
                .compose(marked -> connection.query("COMMIT").execute().onSuccess(committed -> {
                    if (marked) {
                        rewinds.increment();
                        LOG.warnf(
                                "The database has lost writes that this replica had seen, up to revision %d."
                                        + " It is now marked as restored, so earlier event ids answer 410.",
                                Math.max(seen.getLong(1), seen.getLong(3)));
                    }
                }))
                .mapEmpty();
    }

    /** Gives new stamps to the Things written since the rewind, whose ETags could equal those of lost writes. */
    private static Future<RowSet<Row>> restamp(SqlConnection connection, OffsetDateTime lastSeen) {
        String sql = """
                WITH late AS (SELECT key, row_number() OVER () AS number FROM lease WHERE modified > $1),
                    moved AS (UPDATE head SET stamp = stamp + (SELECT count(*) FROM late) RETURNING stamp)
                UPDATE lease SET stamp = moved.stamp + 1 - late.number FROM late, moved WHERE lease.key = late.key
                """;
        return connection.preparedQuery(sql).execute(Tuple.of(lastSeen));
    }
}
