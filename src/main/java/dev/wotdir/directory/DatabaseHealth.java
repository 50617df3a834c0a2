package dev.wotdir.directory;

import dev.wotdir.store.ReadBarrier;
import io.smallrye.health.api.AsyncHealthCheck;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** A replica is ready while it can reach the database. */
@Singleton
@Readiness
class DatabaseHealth implements AsyncHealthCheck {
    private final ReadBarrier barrier;

    DatabaseHealth(ReadBarrier barrier) {
        this.barrier = barrier;
    }

    @Override
    public Uni<HealthCheckResponse> call() {
        return barrier.head()
                .replaceWith(HealthCheckResponse.up("database"))
                .onFailure()
                .recoverWithItem(HealthCheckResponse.down("database"));
    }
}
