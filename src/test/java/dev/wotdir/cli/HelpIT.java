package dev.wotdir.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.testing.Command;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.Wotdir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Help and completion, as a person meets them. */
class HelpIT {
    private static final List<String> COMMANDS = List.of(
            "serve",
            "status",
            "list",
            "get",
            "search",
            "watch",
            "history",
            "diff",
            "delete",
            "import",
            "export",
            "backup",
            "restore",
            "validate",
            "assertions",
            "keycloak-setup",
            "generate-completion");

    private static String run(String... arguments) {
        try (Command command = Wotdir.command(Map.of(), arguments)) {
            assertThat(command.exitCode()).as(command.err()).isZero();
            assertThat(command.err()).isEmpty();
            assertThat(command.out()).isNotEmpty();
            return command.out();
        }
    }

    @Test
    void everyCommandHasItsHelpInEachOfTheUsualWays() {
        String overview = run("--help");

        assertThat(run("help")).isEqualTo(overview).doesNotContain("${");
        assertThat(Pattern.compile("(?m)^  ([a-z][a-z-]+)  ")
                        .matcher(overview)
                        .results()
                        .map(found -> found.group(1)))
                .containsExactlyElementsOf(
                        Stream.concat(COMMANDS.stream(), Stream.of("help")).toList());
        assertThat(COMMANDS)
                .allSatisfy(command -> assertThat(run(command, "--help"))
                        .startsWith("Usage: wotdir " + command)
                        .contains("-h, --help", "Example")
                        .doesNotContainPattern(".{81}")
                        .doesNotContain("${"));
        assertThat(run("help", "list")).isEqualTo(run("list", "-h"));
        assertThat(run("help", "--help")).doesNotContain("${");
        assertThat(run("-V")).isEqualTo(run("serve", "--version")).startsWith("wotdir ");
    }

    @Test
    void aMistypedCommandFlagOrVariableGetsTheNearestName() {
        try (Command command = Wotdir.command(Map.of(), "serach");
                Command flag = Wotdir.command(
                        Map.of("WOTDIR_MAX_BODYSIZE", "1M", "WOTDIR_CACHE_SIZE", "1M"), "list", "--limt=1")) {
            assertThat(List.of(command.exitCode(), flag.exitCode())).containsOnly(2);
            assertThat(command.err())
                    .isEqualTo("Unknown command: 'serach'\nDid you mean search?\nSee 'wotdir --help'.\n");
            assertThat(flag.err().lines())
                    .containsExactly(
                            "Warning: wotdir has no variable WOTDIR_MAX_BODYSIZE, and ignores it. Did you mean WOTDIR_MAX_BODY_SIZE?",
                            "Unknown option: '--limt=1'",
                            "Did you mean --limit?",
                            "See 'wotdir list --help'.");
        }
    }

    @Test
    void tabCompletesCommandsFlagsAndFilesInBash(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("completion"), run("generate-completion"));
        Files.createDirectory(folder.resolve("somewhere"));
        Files.writeString(
                folder.resolve("rc"),
                "cd '" + folder + "'; source completion; wotdir() { echo \"ran: $*\"; }; PS1='ready> '");
        String shell = Needs.program("bash") + " --rcfile '" + folder.resolve("rc") + "' -i";

        // script gives the shell a terminal, without which Tab is a plain character.
        try (Command terminal = new Command(
                Map.of("TERM", "dumb", "HISTFILE", ""), List.of(Needs.program("script"), "-qc", shell, "/dev/null"))) {
            terminal.awaitOutput("(ready> )");
            terminal.process()
                    .getOutputStream()
                    .write("wotdir imp\t--cha\t\nwotdir ser\t--data-d\tsomew\t\nwotdir help exp\t\nexit\n"
                            .getBytes(UTF_8));
            terminal.process().getOutputStream().flush();
            terminal.exitCode();

            assertThat(terminal.out())
                    .contains("ran: import --charset", "ran: serve --data-dir somewhere", "ran: help export")
                    .doesNotContain("bash:");
        }
    }
}
