package dev.wotdir.store.embedded;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.CannotStart;
import dev.wotdir.runtime.Daemons;
import dev.wotdir.store.postgres.DatabaseUrl;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import org.jboss.logging.Logger;

/** The PostgreSQL that runs in the data folder: durable, on loopback only, and with a generated password. */
public final class EmbeddedPostgres implements AutoCloseable {
    private static final String USER = "wotdir";
    private static final int START_ATTEMPTS = 10;

    /** Rewritten at each start, and when the write-ahead log's limit changes. {@code ALTER SYSTEM} overrides it. */
    private static final String SETTINGS = """
            listen_addresses = '127.0.0.1'
            port = %d
            unix_socket_directories = ''
            fsync = on
            synchronous_commit = on
            shared_buffers = 256MB
            min_wal_size = 32MB
            max_wal_size = %dMB
            random_page_cost = 1.1
            autovacuum_naptime = 10s
            jit = off
            log_checkpoints = off
            """;

    private final DataFolder folder;
    private final PostgresPrograms programs;
    private final String password;
    private final DiskSpace disk;
    private int port;
    private long walMegabytes;
    private boolean closed;

    private EmbeddedPostgres(DataFolder folder) throws IOException {
        this.folder = folder;
        this.disk = new DiskSpace(folder.root());
        disk.maintainSpareFile();
        this.programs = new PostgresPrograms(Binaries.install(folder), folder.root());
        this.password = folder.password();
    }

    /** Creates the database if the folder has none, and recovers it if it was not shut down. */
    public static EmbeddedPostgres start(Path dataFolder) {
        DataFolder folder = DataFolder.open(dataFolder);
        try {
            EmbeddedPostgres postgres = new EmbeddedPostgres(folder);
            postgres.prepare();
            postgres.stopOrphan();
            postgres.rotateLog();
            postgres.launch(true);
            return postgres;
        } catch (IOException | RuntimeException e) {
            folder.close();
            throw e instanceof IOException io ? DataFolder.unwritable(dataFolder, io) : (RuntimeException) e;
        }
    }

    public DatabaseUrl url() {
        DatabaseUrl.Host host = new DatabaseUrl.Host("127.0.0.1", port);
        return new DatabaseUrl(List.of(host), "postgres", USER, password, Map.of("sslmode", "disable"));
    }

    public Path folder() {
        return folder.root();
    }

    private void prepare() throws IOException {
        if (!Files.exists(folder.cluster())) {
            DataFolder.createWhole(folder.cluster(), this::initialise);
        }
        String version =
                Files.readString(folder.cluster().resolve("PG_VERSION")).strip();
        if (!version.equals(Binaries.MAJOR_VERSION)) {
            throw new CannotStart("The data folder " + folder.root() + " was written by PostgreSQL " + version
                    + ", and this wotdir embeds " + Binaries.MAJOR_VERSION + ".");
        }
        // A copy of the folder may have lost the permissions that PostgreSQL insists on.
        if (folder.root().getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.setPosixFilePermissions(folder.cluster(), PosixFilePermissions.fromString("rwx------"));
        }
        programs.changeOwner(folder.cluster());
    }

    private void initialise(Path cluster) throws IOException {
        programs.changeOwner(cluster);
        programs.changeOwner(folder.passwordFile());
        PostgresPrograms.Result result = programs.run(
                "initdb",
                "--pgdata=" + cluster,
                "--username=" + USER,
                "--pwfile=" + folder.passwordFile(),
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C",
                "--locale-provider=builtin",
                "--builtin-locale=C.UTF-8");
        if (result.exitCode() != 0) {
            throw new CannotStart("PostgreSQL could not create its database: " + lastError(result.output()) + ".");
        }
        Path configuration = cluster.resolve("postgresql.conf");
        Files.writeString(configuration, "include 'wotdir.conf'\n", StandardOpenOption.APPEND, StandardOpenOption.SYNC);
    }

    /**
     * Stops a PostgreSQL that a killed server left running; we hold the folder's lock, so no live server owns it. After
     * a reboot, or in a copied folder, the recorded process id belongs to another program and is left alone.
     */
    private void stopOrphan() throws IOException {
        Optional<ProcessHandle> orphan = postmaster();
        if (orphan.isEmpty()) {
            Files.deleteIfExists(pidFile());
        } else if (stop().exitCode() != 0 && postmaster().isPresent()) {
            throw new CannotStart("The PostgreSQL that is still running as process "
                    + orphan.get().pid() + " does not stop.");
        }
    }

    private Path pidFile() {
        return folder.cluster().resolve("postmaster.pid");
    }

    private Optional<ProcessHandle> postmaster() throws IOException {
        List<String> lines = Files.exists(pidFile()) ? Files.readAllLines(pidFile(), ISO_8859_1) : List.of();
        return lines.stream()
                .findFirst()
                .filter(pid -> pid.matches("\\d{1,18}"))
                .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)))
                .filter(process -> process.info()
                        .command()
                        .filter(command -> Path.of(command).startsWith(folder.root()))
                        .isPresent());
    }

    /** Starts a thread that restarts PostgreSQL on the same port if it dies, and limits its disk use. */
    public void keepRunning() {
        Runnable watch = () -> {
            while (restartIfStopped()) {
                fitDisk();
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
            }
        };
        Daemons.named("wotdir-postgres").newThread(watch).start();
    }

    private synchronized void fitDisk() {
        if (closed) {
            return;
        }
        try {
            disk.maintainSpareFile();
            if (disk.walMegabytes() != walMegabytes) {
                writeSettings();
                control("reload", "--silent");
            }
        } catch (IOException diskFull) {
            // Retried in a second. A full disk is reported where writes are refused.
        }
    }

    /** Writes a new file and renames it, so that a full disk leaves the old file intact. */
    private void writeSettings() throws IOException {
        long megabytes = disk.walMegabytes();
        Path next =
                Files.writeString(folder.cluster().resolve("wotdir.conf.next"), SETTINGS.formatted(port, megabytes));
        programs.changeOwner(next);
        Files.move(next, folder.cluster().resolve("wotdir.conf"), StandardCopyOption.ATOMIC_MOVE);
        walMegabytes = megabytes;
    }

    /** Starts PostgreSQL if it has died. Returns false once this object is closed. */
    public synchronized boolean restartIfStopped() {
        if (closed) {
            return false;
        }
        try {
            if (postmaster().isEmpty() && !isListening()) {
                Logger.getLogger(EmbeddedPostgres.class)
                        .warn("The embedded PostgreSQL has died and is being started again.");
                stopOrphan();
                rotateLog();
                launch(false);
            }
        } catch (IOException | CannotStart e) {
            Logger.getLogger(EmbeddedPostgres.class).error(e.getMessage());
        }
        return true;
    }

    /** A second check, since the operating system does not always reveal which program a process runs. */
    private boolean isListening() {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException refused) {
            return false;
        }
    }

    private void rotateLog() throws IOException {
        if (Files.exists(folder.log())) {
            Files.move(folder.log(), Path.of(folder.log() + ".1"), StandardCopyOption.REPLACE_EXISTING);
        }
    }

    /** Retries if another process took the port first, or children of a killed postmaster are still exiting. */
    private void launch(boolean choosePort) throws IOException {
        for (int attempt = 1; ; attempt++) {
            if (choosePort) {
                try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                    port = free.getLocalPort();
                }
            }
            writeSettings();
            programs.changeOwner(Files.writeString(folder.log(), ""));
            PostgresPrograms.Result result = control("start", "--log=" + folder.log());
            if (result.exitCode() == 0) {
                return;
            }
            String log = new String(Files.readAllBytes(folder.log()), UTF_8);
            if (attempt == START_ATTEMPTS || !(log.contains("could not bind") || log.contains("is still in use"))) {
                throw new CannotStart("PostgreSQL did not start: " + lastError(result.output() + log) + ".");
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(300));
        }
    }

    private PostgresPrograms.Result stop() throws IOException {
        return control("stop", "--mode=fast");
    }

    private PostgresPrograms.Result control(String action, String option) throws IOException {
        return programs.run("pg_ctl", action, "--pgdata=" + folder.cluster(), "--wait", "--timeout=600", option);
    }

    private static String lastError(String output) {
        return Pattern.compile("(?:FATAL|PANIC|error): +(.*)")
                .matcher(output)
                .results()
                .map(match -> match.group(1))
                .reduce((first, later) -> later)
                .orElse(output.strip().replaceAll("\\s+", " "));
    }

    @Override
    public synchronized void close() {
        closed = true;
        try (folder) {
            stop();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
