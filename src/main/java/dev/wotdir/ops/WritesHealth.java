package dev.wotdir.ops;

import dev.wotdir.store.connection.DatabaseFault;
import dev.wotdir.store.connection.DatabaseStatus;
import io.smallrye.health.api.Wellness;
import jakarta.inject.Singleton;
import java.util.List;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;

/** Whether writes can succeed. It shows in {@code /q/health} but in no probe, since a restart would not help. */
@Singleton
@Wellness
record WritesHealth(DatabaseStatus status) implements HealthCheck {
    @Override
    public HealthCheckResponse call() {
        List<DatabaseFault> faults = status.faults();
        return DatabaseHealth.response("writes", faults.isEmpty(), faults);
    }
}
