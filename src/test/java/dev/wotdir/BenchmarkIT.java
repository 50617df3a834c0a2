package dev.wotdir;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.testing.Command;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** That the benchmark runs and asks for the right things; no figure is judged. */
class BenchmarkIT {
    @Test
    void itLoadsAFleetAndFindsItsThings() {
        List.of("node", "wrk").forEach(Needs::program);
        String tds = Needs.shared("corpus/td/valid").toString();
        try (Wotdir server = Wotdir.empty(Map.of())) {
            String only = "--only=load|equality|filter type|replace";
            assertThat(Command.run("bench/run", server.url(), tds, "--things=50", "--seconds=1", only))
                    .containsPattern("load: 50 of 50")
                    .containsPattern("jsonpath equality: .* 10 hits")
                    .containsPattern("xpath equality: .* 10 hits")
                    .containsPattern("filter type: .* 10 hits")
                    .containsPattern("replace: \\d+/s, .*, 0 failed");

            String fleet = "--only=load|filter (find|aff|unit|links|modified)|batches|version";
            String printed = Command.run(
                    "bench/run", server.url(), tds, "--things=60", "--seconds=0.05", "--import=bin/wotdir", fleet);
            assertThat(printed)
                    .contains("load: 60 of 60")
                    .containsPattern("renewals in batches: [1-9]\\d*/s, 0 failed")
                    .containsPattern("size of a version: [1-9]");
            assertThat(printed.lines())
                    .filteredOn(line -> line.matches("filter .* 10 hits"))
                    .hasSize(7);
            assertThat(Command.run(
                                    "bench/run",
                                    server.url(),
                                    tds,
                                    "--things=200",
                                    "--seconds=0.05",
                                    "--only=load|question")
                            .lines())
                    .filteredOn(line -> line.matches("question, .* ms, [1-9]\\d* hits"))
                    .hasSize(10);
        }
    }

    @Test
    void itTimesTheCommands() {
        List<String> bench = List.of(Needs.program("node"), "bench/commands.js", "bin/wotdir", "1");
        try (Command run = new Command(
                Map.of(
                        "WOTDIR_DATABASE_URL",
                        TestPostgres.freshDatabase().text(),
                        "JAVA_OPTS",
                        Wotdir.quickStartOptions()),
                bench)) {
            assertThat(run.exitCode()).as(run.err()).isZero();
            assertThat(run.out()).containsPattern("serve: \\d+ ms .*\nget: \\d+ ms, \\d\\.\\d+ of the start");
        }
    }

    @Test
    void itTimesTheConsole() {
        Needs.program("chromium");
        Command.run(Needs.program("npm"), "install", "--prefix", "bench", "--no-package-lock", "--no-audit");
        String tds = Needs.shared("corpus/td/valid").toString();
        try (Wotdir server = Wotdir.empty(Map.of(), "--demo")) {
            assertThat(Command.run("bench/run", server.url(), tds, "--console=" + server.url(), "--only=first"))
                    .containsPattern(
                            "first visit: list \\d+ and \\d+ ms.*; facets \\d+ and \\d+ ms.*; answers of [1-9]");
        }
    }

    @Test
    void itComparesATenantWithADirectoryOfItsOwn() {
        Needs.program("node");
        String tds = Needs.shared("corpus/td/valid").toString();
        try (Wotdir shared = Wotdir.empty(Map.of());
                Wotdir alone = Wotdir.empty(Map.of())) {
            String printed = Command.run(
                    "bench/run",
                    shared.url(),
                    tds,
                    "--things=30",
                    "--seconds=0.1",
                    "--namespaces=3",
                    "--alone=" + alone.url());

            assertThat(printed).contains("load: 30 of 30", "load alone: 10 of 10");
            assertThat(printed.lines())
                    .filteredOn(line -> line.matches("tenant .*: .* times"))
                    .hasSize(5);
        }
    }
}
