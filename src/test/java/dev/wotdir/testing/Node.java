package dev.wotdir.testing;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs the scripts in {@code src/test/js}, which use npm packages as their users do. */
public final class Node {
    private static final Path FOLDER = Path.of("src/test/js");
    private static boolean installed;

    private Node() {}

    public static Command start(String script, String... arguments) {
        return new Command(Map.of(), command(script, arguments));
    }

    /** Runs a script that has to succeed, and returns its output. */
    public static String run(String script, String... arguments) {
        return Command.run(command(script, arguments).toArray(String[]::new));
    }

    public static synchronized List<String> command(String script, String... arguments) {
        if (!installed) {
            Command.run(
                    Needs.program("npm"),
                    "install",
                    "--prefix",
                    FOLDER.toString(),
                    "--no-package-lock",
                    "--ignore-scripts",
                    "--prefer-offline",
                    "--no-audit");
            installed = true;
        }
        return Stream.concat(
                        Stream.of(Needs.program("node"), FOLDER.resolve(script).toString()), Stream.of(arguments))
                .toList();
    }
}
