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
import java.util.ArrayList;
import java.util.List;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** A replica is ready while it can reach a primary. If only commits fail, it stays ready for reads. */
@Singleton
@Readiness
record DatabaseHealth(ReadBarrier barrier, DatabaseStatus status, ConnectionPool pool) implements AsyncHealthCheck {
    /** Shorter than a probe's timeout, so that the probe gets the cause. */
    private static final Duration MAX_WAIT = Duration.ofMillis(1500);

    @Override
    public Uni<HealthCheckResponse> call() {
        Uni<Head> head = barrier.head();
        Uni<Head> soon = status.has(DatabaseFault.UNREACHABLE)
                ? head.ifNoItem().after(MAX_WAIT).fail()
                : head;
        return soon.onItemOrFailure().transform((answer, failure) -> {
            List<DatabaseFault> faults = new ArrayList<>(status.faults());
            if (failure != null) {
                faults.add(0, DatabaseFault.UNREACHABLE);
            }
            boolean primary = !status.has(DatabaseFault.READ_ONLY) || pool.expectsReadOnly();
            return response("database", failure == null && primary, faults);
        });
    }

    static HealthCheckResponse response(String name, boolean up, List<DatabaseFault> faults) {
        var response = HealthCheckResponse.named(name).status(up);
        faults.forEach(fault -> response.withData(fault.label(), fault.description() + "."));
        return response.build();
    }
}
