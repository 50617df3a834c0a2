package dev.wotdir.cli;

import dev.wotdir.Settings;
import dev.wotdir.runtime.Serving;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Stops a Lambda function that has neither authentication nor explicit consent, as {@code serve} does off loopback. */
@Singleton
class LambdaAccessCheck {
    /** Set by {@link ListenOptions}, which makes the same check itself. */
    static final String CHECKED_BY_SERVE = "wotdir.access-checked-by-serve";

    /** Runs before any background work starts. */
    void check(
            @Observes @Priority(0) Serving serving,
            Settings settings,
            @ConfigProperty(name = CHECKED_BY_SERVE, defaultValue = "false") boolean checked) {
        if (settings.serverless() && !checked && settings.authIssuer().isEmpty() && !settings.allowAnonymous()) {
            System.err.println("Anyone who reaches this function could change every Thing;"
                    + " set WOTDIR_AUTH_ISSUER, or WOTDIR_ALLOW_ANONYMOUS=true.");
            // An exception would leave the function running, and System.exit would wait for this very startup.
            Runtime.getRuntime().halt(1);
        }
    }
}
