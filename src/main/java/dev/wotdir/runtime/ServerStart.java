package dev.wotdir.runtime;

import dev.wotdir.Refusal;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** Configures Mutiny for the whole process, and then announces {@link Serving} if the server listens. */
@Singleton
class ServerStart {
    void start(
            @Observes StartupEvent startup,
            @ConfigProperty(name = "quarkus.http.host-enabled") boolean listening,
            Event<Serving> serving) {
        // Mutiny would copy CDI's request context into every callback, a seventh of a heartbeat's cost. None needs it.
        Infrastructure.clearInterceptors();
        Infrastructure.setDroppedExceptionHandler(ServerStart::logUndelivered);
        if (listening) {
            serving.fire(new Serving());
        }
    }

    /** Work that continues after its caller has left is refused memory. That is normal, and is not logged. */
    private static void logUndelivered(Throwable failure) {
        if (!(failure instanceof Refusal || failure.getCause() instanceof Refusal)) {
            Logger.getLogger(ServerStart.class).error("Work failed after its caller had left.", failure);
        }
    }
}
