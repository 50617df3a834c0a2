package dev.wotdir.cli;

import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Starts Quarkus, runs one piece of work, and stops it. A failed start is reported in one sentence. */
@RegisterForReflection
public final class Application implements QuarkusApplication {
    private static final Pattern BAD_SETTING =
            Pattern.compile("property wotdir\\.([\\w-]+)\\S* with the config value \"(.*?)\"");

    /** Static, because Quarkus creates the instance itself. */
    private static volatile Runnable work = () -> {};

    /** Returns the exit code once Quarkus has stopped. */
    static int run(Map<String, String> settings, Runnable inQuarkus) {
        if (isExiting()) {
            return 0;
        }
        escaped(settings).forEach(System::setProperty);
        // Quarkus would refuse, with an empty 400, the characters that people leave unescaped in a query.
        System.setProperty("vertx.disableURIValidation", "true");
        // Quarkus would replay early log messages, and bury the reason for a failed start.
        LogManager.getLogManager().getLogger("").setLevel(Level.WARNING);
        work = inQuarkus;
        AtomicInteger exitCode = new AtomicInteger();
        Quarkus.run(Application.class, (code, failure) -> {
            if (failure != null) {
                System.err.println(explain(failure));
            }
            exitCode.set(code);
        });
        return exitCode.get();
    }

    /** Quarkus would expand {@code ${…}} in a value, and a password may hold that. */
    static Map<String, String> escaped(Map<String, String> settings) {
        return settings.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().replace("$", "\\$")));
    }

    /** For a command that needs Quarkus's REST client. Nothing listens, and the database is never connected to. */
    static int runOffline(Runnable inQuarkus) {
        return run(
                Map.of(
                        "quarkus.http.host-enabled", "false",
                        "wotdir.database-url", "postgresql://localhost/unused"),
                inQuarkus);
    }

    @Override
    public int run(String... arguments) {
        work.run();
        return 0;
    }

    /** Whether a signal arrived while the database was starting. The JVM shows this only by refusing hook changes. */
    private static boolean isExiting() {
        try {
            Runtime.getRuntime().removeShutdownHook(new Thread(() -> {}));
            return false;
        } catch (IllegalStateException exiting) {
            return true;
        }
    }

    private static String explain(Throwable failure) {
        String message = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
        if (failure instanceof CannotStart) {
            return message;
        }
        Matcher setting = BAD_SETTING.matcher(message);
        if (setting.find()) {
            return EnvironmentVariables.nameOf(setting.group(1)) + " cannot be " + Refusal.quote(setting.group(2))
                    + ".";
        }
        Throwable cause = failure.getCause();
        return cause != null
                ? explain(cause)
                : "wotdir could not start: " + message.strip().replaceAll("\\s+", " ");
    }
}
