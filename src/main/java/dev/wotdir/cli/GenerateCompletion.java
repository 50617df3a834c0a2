package dev.wotdir.cli;

import io.quarkus.runtime.annotations.RegisterForReflection;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** {@code wotdir generate-completion}. */
@RegisterForReflection
@Command(
        name = "generate-completion",
        description = "Writes a completion script for Bash and Zsh.",
        footer = "%nExample:%n  source <(wotdir generate-completion)")
final class GenerateCompletion implements Runnable {
    @Override
    public void run() {
        System.out.println(AutoComplete.bash("wotdir", Main.commandLine()));
    }
}
