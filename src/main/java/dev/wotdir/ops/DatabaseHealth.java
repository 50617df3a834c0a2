package dev.wotdir.ops;

import dev.wotdir.store.ReadBarrier;
import dev.wotdir.store.connection.ConnectionPool;
import dev.wotdir.store.connection.DatabaseFault;
import dev.wotdir.store.connection.DatabaseStatus;
import dev.wotdir.thing.Head;
import io.smallrye.health.api.AsyncHealthCheck;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** A replica is ready while it can reach a primary. If only commits fail, it stays ready for reads. */
@Singleton
@Readiness
class DatabaseHealth implements AsyncHealthCheck {
    /** Shorter than a probe's timeout, so that the probe gets the cause. */
    private static final Duration MAX_WAIT = Duration.ofMillis(1500);

    private final ReadBarrier barrier;
    private final DatabaseStatus status;
    private final ConnectionPool pool;

    DatabaseHealth(ReadBarrier barrier, DatabaseStatus status, ConnectionPool pool) {
        this.barrier = barrier;
        this.status = status;
        this.pool = pool;
    }

    @Override
    public Uni<HealthCheckResponse> call() {
        Uni<Head> head = barrier.head();
        return (status.has(DatabaseFault.UNREACHABLE)
                        ? head.ifNoItem().after(MAX_WAIT).fail()
                        : head)
                .onItemOrFailure()
                .transform((answer, failure) -> {
                    boolean primary = !status.has(DatabaseFault.READ_ONLY) || pool.expectsReadOnly();
                    return response(
                            "database",
                            failure == null && primary,
                            failure == null
                                    ? status.faults()
                                    : Stream.concat(Stream.of(DatabaseFault.UNREACHABLE), status.faults().stream())
                                            .toList());
                });
    }

    static HealthCheckResponse response(String name, boolean up, List<DatabaseFault> faults) {
        var response = HealthCheckResponse.named(name).status(up);
        faults.forEach(fault -> response.withData(fault.label(), fault.description() + "."));
        return response.build();
    }
}
