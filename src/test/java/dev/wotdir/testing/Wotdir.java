package dev.wotdir.testing;

import dev.wotdir.store.postgres.DatabaseUrl;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** The packaged server in a process of its own, as a user runs it. */
public final class Wotdir implements AutoCloseable {
    private static final String FROM_THE_CHECKOUT = "bin/wotdir";

    /** Most servers here live for seconds, which the optimising compiler only makes longer. */
    private static final String SHORT_LIVED = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

    private static Path classArchive;

    private final Command command;
    private volatile String url;

    /** Starts {@code serve} on any free port, and does not wait for it. */
    public Wotdir(Map<String, String> variables, String... flags) {
        this(executable(), variables, flags);
    }

    /** The same with another build than the one under test. */
    public Wotdir(String executable, Map<String, String> variables, String... flags) {
        Map<String, String> all = new HashMap<>(Map.of("WOTDIR_PORT", "0"));
        all.putAll(variables);
        command = command(
                executable,
                all,
                Stream.concat(Stream.of("serve"), Stream.of(flags)).toArray(String[]::new));
    }

    public static String executable() {
        return System.getProperty("tests.executable", FROM_THE_CHECKOUT);
    }

    public static Command command(Map<String, String> variables, String... arguments) {
        return command(executable(), variables, arguments);
    }

    public static Command command(String executable, Map<String, String> variables, String... arguments) {
        Map<String, String> all = new HashMap<>(variables);
        boolean archived = executable.equals(FROM_THE_CHECKOUT)
                && !all.getOrDefault("JAVA_OPTS", "").contains("ArchiveClassesAtExit");
        all.merge("JAVA_OPTS", archived ? quickStartOptions() : SHORT_LIVED, (given, quick) -> given + " " + quick);
        return new Command(
                all, Stream.concat(Stream.of(executable), Stream.of(arguments)).toList());
    }

    /** The JVM's options for {@code bin/wotdir} in a test. */
    public static String quickStartOptions() {
        return SHORT_LIVED + " -Xlog:cds*=off -XX:SharedArchiveFile="
                + classArchive().toAbsolutePath();
    }

    /** The classes that a server loads, archived once. That takes a second off each of some hundred starts. */
    private static synchronized Path classArchive() {
        if (classArchive == null) {
            Path file = Path.of("target", "classes.jsa");
            try (Wotdir server =
                    empty(Map.of("JAVA_OPTS", "-Xlog:cds*=off -XX:ArchiveClassesAtExit=" + file), "--demo")) {
                server.rest().ids("");
            }
            classArchive = file;
        }
        return classArchive;
    }

    public static Wotdir on(DatabaseUrl database, Map<String, String> variables, String... flags) {
        Map<String, String> all = new HashMap<>(variables);
        all.put("WOTDIR_DATABASE_URL", database.text());
        return new Wotdir(all, flags);
    }

    public static Wotdir empty(Map<String, String> variables, String... flags) {
        return on(TestPostgres.freshDatabase(), variables, flags);
    }

    public static Wotdir in(Path dataFolder) {
        return new Wotdir(Map.of(), "--data-dir", dataFolder.toString());
    }

    /** Waits until it listens. */
    public String url() {
        if (url == null) {
            url = command.awaitOutput("listening on (http\\S+)\\n");
        }
        return url;
    }

    public RestClient rest() {
        return new RestClient(url());
    }

    public Command command() {
        return command;
    }

    @Override
    public void close() {
        command.close();
    }
}
