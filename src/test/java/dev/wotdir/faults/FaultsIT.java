package dev.wotdir.faults;

import static dev.wotdir.testing.Samples.aLamp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.awaitility.Awaitility.await;

import dev.wotdir.store.postgres.EmbeddedPostgres;
import dev.wotdir.testing.Command;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three replicas on one PostgreSQL, under faults. {@code -Dfaults.rounds} makes the run longer, and {@code -Dfaults.seed} another. */
class FaultsIT {
    private enum Fault {
        KILL,
        TERMINATE,
        FREEZE,
        FREEZE_IN_COMMIT,
        CUT_CONNECTIONS,
        KILL_DATABASE
    }

    @TempDir
    Path folder;

    private final long seed = Long.getLong("faults.seed", 7);
    private final Random random = new Random(seed);
    private final List<Wotdir> replicas = new ArrayList<>();
    private EmbeddedPostgres postgres;
    private Clients clients;

    @AfterEach
    void stop() {
        if (clients != null) {
            clients.stopWorking();
            clients.listenUpTo(0);
        }
        replicas.forEach(replica -> replica.command().kill());
        postgres.close();
    }

    @Test
    void everyGuaranteeHolds() throws Exception {
        postgres = EmbeddedPostgres.start(folder);
        IntStream.range(0, 3).forEach(n -> replicas.add(replica(Ports.free())));
        replicas.get(0).rest().put(aLamp("'@type': 'ex:Board', 'marks': {}").put("id", Clients.BOARD));
        clients = new Clients(replicas.stream().map(Wotdir::url).toList(), seed);

        for (int round = Integer.getInteger("faults.rounds", 1); round > 0; round--) {
            List<Fault> faults = new ArrayList<>(List.of(Fault.values()));
            Collections.shuffle(faults, random);
            for (Fault fault : faults) {
                awaitProgress();
                inject(fault, random.nextInt(replicas.size()));
            }
        }
        awaitProgress();
        clients.stopWorking();

        RestClient rest = replicas.get(0).rest();
        await().atMost(Duration.ofMinutes(1))
                .until(() -> TestPostgres.query(postgres.url(), "SELECT things FROM head")
                        .equals(List.of("1")));
        clients.listenUpTo(rest.revision());
        History history = clients.history();
        history.kept().addAll(Clients.marksIn(rest.get(Clients.BOARD).toString()));

        assertThat(history.reads()).map(History.Read::through).containsAll(Clients.kindsOfRead());
        assertThat(history.expiring()).isNotEmpty();
        assertThat(Guarantee.values())
                .allSatisfy(rule ->
                        assertThat(rule.violations(history)).as("seed " + seed).isEmpty());
        assertThat(replicas)
                .allSatisfy(replica -> assertThat(replica.command().err()).doesNotContain("A request failed"));
    }

    private Wotdir replica(int port) {
        return Wotdir.on(postgres.url(), Map.of("WOTDIR_PORT", "" + port));
    }

    private void awaitProgress() {
        int before = clients.history().acknowledged().size();
        await().atMost(Duration.ofMinutes(2))
                .until(() -> clients.history().acknowledged().size() > before + 12);
    }

    private void inject(Fault fault, int victim) throws Exception {
        Wotdir replica = replicas.get(victim);
        switch (fault) {
            case KILL, TERMINATE -> {
                if (fault == Fault.KILL) {
                    replica.command().kill();
                }
                replica.close();
                replicas.set(victim, replica(URI.create(replica.url()).getPort()));
                replicas.get(victim).url();
            }
            case FREEZE -> whileFrozen(replica, this::awaitProgress);
            case FREEZE_IN_COMMIT -> freezeInCommit(replica);
            case CUT_CONNECTIONS ->
                TestPostgres.query(
                        postgres.url(),
                        "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()");
            case KILL_DATABASE -> killDatabase(replica.rest());
        }
    }

    private static void whileFrozen(Wotdir replica, Runnable action) {
        String pid = "" + replica.command().process().pid();
        Command.run("sh", "-c", "kill -STOP " + pid);
        try {
            action.run();
        } finally {
            Command.run("sh", "-c", "kill -CONT " + pid);
        }
    }

    /** Holds the lock that writers need until every replica's batch waits for it, and lets go once one is frozen. */
    private void freezeInCommit(Wotdir replica) throws SQLException {
        try (Connection holder = postgres.url().connect();
                var statement = holder.createStatement()) {
            statement.execute("BEGIN; SELECT FROM head FOR UPDATE");
            String waiting =
                    "SELECT pid FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND query LIKE '%commit_writes%'";
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> TestPostgres.query(postgres.url(), waiting).size() >= 3);
            whileFrozen(replica, () -> {
                assertThatCode(() -> statement.execute("COMMIT")).doesNotThrowAnyException();
                awaitProgress();
            });
        }
    }

    private void killDatabase(RestClient rest) throws IOException {
        ProcessHandle postmaster = ProcessHandle.of(
                        Long.parseLong(Files.readAllLines(folder.resolve("postgres/postmaster.pid"))
                                .get(0)))
                .orElseThrow();
        Stream.concat(Stream.of(postmaster), postmaster.descendants()).toList().forEach(ProcessHandle::destroyForcibly);

        await().until(() -> rest.request().get("/q/health/ready").statusCode() == 503);
        assertThat(rest.request()
                        .get("/things")
                        .then()
                        .statusCode(503)
                        .extract()
                        .header("Retry-After"))
                .isEqualTo("1");
        rest.request().get("/q/health/live").then().statusCode(200);
        postgres.revive();
        await().atMost(Duration.ofMinutes(1))
                .until(() -> rest.request().get("/q/health/ready").statusCode() == 200);
    }
}
