package dev.wotdir.cli;

import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.store.postgres.DatabaseUrl;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import io.quarkus.vertx.http.HttpServer;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The Quarkus application, from its start until it is told to stop. */
@Singleton
public class Server implements QuarkusApplication {
    private static final Pattern BAD_SETTING =
            Pattern.compile("property wotdir\\.([\\w-]+)\\S* with the config value \"(.*?)\"");

    private final HttpServer http;
    private final String host;

    Server(HttpServer http, @ConfigProperty(name = "quarkus.http.host") String host) {
        this.http = http;
        this.host = host;
    }

    /** Returns the exit code once Quarkus has stopped. */
    static int run(Map<String, String> settings, DatabaseUrl database) {
        if (isExiting()) {
            return 0;
        }
        // Quarkus would expand ${…} in a value, and a password may hold that.
        Stream.of(settings, database.quarkusSettings())
                .forEach(some -> some.forEach((name, value) -> System.setProperty(name, value.replace("$", "\\$"))));
        // Quarkus would refuse, with an empty 400, the characters that people leave unescaped in a query.
        System.setProperty("vertx.disableURIValidation", "true");
        // What is logged before Quarkus has read its settings would be replayed above the reason for a failed start.
        LogManager.getLogManager().getLogger("").setLevel(Level.WARNING);
        AtomicInteger exitCode = new AtomicInteger();
        Quarkus.run(Server.class, (code, failure) -> {
            if (failure != null) {
                System.err.println(explain(failure));
            }
            exitCode.set(code);
        });
        return exitCode.get();
    }

    /** Whether a signal came while the database was starting. The JVM tells only by refusing a new hook. */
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
            return Main.variable(setting.group(1)) + " cannot be " + Refusal.quote(setting.group(2)) + ".";
        }
        Throwable cause = failure.getCause();
        return cause != null
                ? explain(cause)
                : "The server could not start: " + message.strip().replaceAll("\\s+", " ");
    }

    @Override
    public int run(String... arguments) {
        String name = host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
        System.out.println("wotdir is listening on http://" + name + ":" + http.getPort());
        Quarkus.waitForExit();
        return 0;
    }
}
