package dev.wotdir.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.testing.Command;
import dev.wotdir.testing.Wotdir;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The commands and flags of a build, read from the help that its argument parser prints. */
record CommandLine(Map<String, String> helpByCommand) {
    private static final Map<String, CommandLine> READ = new ConcurrentHashMap<>();

    static CommandLine of(String executable) {
        return READ.computeIfAbsent(executable, CommandLine::read);
    }

    private static CommandLine read(String executable) {
        String overview = help(executable, "--help");
        Map<String, String> help = new LinkedHashMap<>(Map.of("", overview));
        matches("(?m)^  ([a-z][a-z-]*)", overview.substring(overview.indexOf("Commands:")))
                .forEach(command -> help.put(command, help(executable, command, "--help")));
        return new CommandLine(help);
    }

    private static String help(String executable, String... arguments) {
        try (Command help = Wotdir.command(executable, Map.of(), arguments)) {
            assertThat(help.exitCode()).as(help.err()).isZero();
            // 0.1.0 prints the standard flags as ${name:-default}.
            return help.out().replaceAll("\\$\\{[^}]*?:\\s*-([^}]*)}", "$1");
        }
    }

    /** Each command, and each flag as {@code serve --demo} or, if it takes a value, {@code serve --port=}. */
    List<String> offered() {
        return helpByCommand.keySet().stream()
                .flatMap(command ->
                        Stream.concat(Stream.of(command), flags(command).map(flag -> command + " " + flag)))
                .toList();
    }

    /** The help shows the value once, after the last name of a flag, as in {@code --to, --url=URL}. */
    Stream<String> flags(String command) {
        return matches("(?m)^ {2,6}((?:-[\\w-]+=?(?:, )?)+)", helpByCommand.get(command))
                .map(names -> names.endsWith("=") ? names.replace(", ", "=, ") : names)
                .flatMap(names -> Stream.of(names.split(", ", -1)));
    }

    /** The flags that the command's synopsis has outside brackets. */
    List<String> required(String command) {
        String synopsis = matches("(?m)^(Usage:.*(?:\\n +.*)*)", helpByCommand.getOrDefault(command, ""))
                .findFirst()
                .orElse("");
        return matches("(--[a-z][a-z-]*)", synopsis.replaceAll("\\n +|\\[[^]]*]", ""))
                .toList();
    }

    /** The first group of each match. */
    static Stream<String> matches(String regex, String text) {
        return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1));
    }
}
