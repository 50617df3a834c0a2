package dev.wotdir.store;

import dev.wotdir.Refusal;
import dev.wotdir.runtime.RepeatingJobs;
import dev.wotdir.runtime.Serving;
import dev.wotdir.runtime.Shutdown;
import dev.wotdir.store.connection.DatabaseFault;
import dev.wotdir.store.connection.DatabaseStatus;
import dev.wotdir.store.connection.RewindDetector;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Tuple;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;

/** Checks the database every second, so that faults and recoveries are noticed without any request. */
@Singleton
class DatabaseMonitor {
    /** A test commit that takes longer than this indicates a missing standby, not a slow one. */
    private static final long STANDBY_WAIT = TimeUnit.SECONDS.toNanos(2);

    /** Locking a row forces a commit that must be replicated, but leaves no dead row. */
    private static final String TEST_COMMIT =
            "SELECT 1 FROM identity WHERE current_setting('synchronous_standby_names') <> '' FOR KEY SHARE";

    private final Database database;
    private final DatabaseStatus status;
    private final RewindDetector rewinds;
    private final ReadBarrier barrier;
    private final Shutdown shutdown;
    private volatile OptionalLong testCommitSince = OptionalLong.empty();

    DatabaseMonitor(
            Database database, DatabaseStatus status, RewindDetector rewinds, ReadBarrier barrier, Shutdown shutdown) {
        this.database = database;
        this.status = status;
        this.rewinds = rewinds;
        this.barrier = barrier;
        this.shutdown = shutdown;
    }

    void start(@Observes Serving serving, RepeatingJobs jobs) {
        jobs.repeat(Duration.ofSeconds(1), this::check);
    }

    /** Checks for a rewind too: new connections do that anyway, but a pooler keeps old ones open across a failover. */
    private Uni<Void> check() {
        database.checkDisk();
        return database.onConnection(connection -> rewinds.check(connection.handle(), connection.server()))
                .chain(barrier::head)
                .onFailure(failure -> failure instanceof Refusal && !shutdown.hasBegun())
                .invoke(failure -> status.report(DatabaseFault.UNREACHABLE, "it did not answer in time"))
                .chain(this::checkStandby);
    }

    private Uni<Void> checkStandby() {
        OptionalLong since = testCommitSince;
        if (since.isEmpty()) {
            startTestCommit();
        }
        if (since.isEmpty() || System.nanoTime() - since.getAsLong() < STANDBY_WAIT) {
            return Uni.createFrom().voidItem();
        }
        return database.read("SELECT 1 FROM pg_stat_activity WHERE wait_event = 'SyncRep'", Tuple.tuple())
                .invoke(waiting -> {
                    if (waiting.size() > 0 && testCommitSince.equals(since)) {
                        status.report(DatabaseFault.NO_STANDBY, "writes are refused until one has caught up");
                    }
                })
                .replaceWithVoid();
    }

    private void startTestCommit() {
        if (status.has(DatabaseFault.READ_ONLY)) {
            status.clear(DatabaseFault.NO_STANDBY);
            return;
        }
        testCommitSince = OptionalLong.of(System.nanoTime());
        database.read(TEST_COMMIT, Tuple.tuple())
                .onTermination()
                .invoke(() -> testCommitSince = OptionalLong.empty())
                .subscribe()
                .with(committed -> status.clear(DatabaseFault.NO_STANDBY), triedInTheNextRound -> {});
    }
}
