package dev.wotdir.runtime;

import io.quarkus.runtime.ShutdownEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;

/** Tells work that is still under way that the server is stopping, so that it ends and reports no failure. */
@Singleton
public class Shutdown {
    private final CompletableFuture<Void> begun = new CompletableFuture<>();

    public void begin(@Observes @Priority(0) ShutdownEvent event) {
        begun.complete(null);
    }

    public boolean hasBegun() {
        return begun.isDone();
    }

    public void whenBegun(Runnable action) {
        var unused = begun.thenRun(action);
    }
}
