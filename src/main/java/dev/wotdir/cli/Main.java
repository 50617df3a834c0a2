package dev.wotdir.cli;

import dev.wotdir.CannotStart;
import dev.wotdir.json.Json;
import io.quarkus.runtime.annotations.QuarkusMain;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ScopeType;

/** The entry point. A command starts Quarkus only if it needs it. */
@QuarkusMain
@RegisterForReflection(targets = {Main.class, HelpCommand.class})
@Command(
        name = "wotdir",
        description = "A W3C Web of Things Thing Description Directory.",
        footer = "%nEvery flag is also a variable: --data-dir is WOTDIR_DATA_DIR.",
        scope = ScopeType.INHERIT,
        subcommands = {
            Serve.class,
            Import.class,
            Export.class,
            TakeBackup.class,
            RestoreBackup.class,
            Validate.class,
            ReportAssertions.class,
            KeycloakSetup.class,
            GenerateCompletion.class,
            HelpCommand.class
        })
public final class Main {
    private Main() {}

    public static void main(String... arguments) {
        System.exit(commandLine().execute(arguments));
    }

    static CommandLine commandLine() {
        CommandLine commandLine = new CommandLine(new Main());
        addStandardFlags(commandLine);
        commandLine.getSubcommands().values().stream()
                .filter(command -> !command.getCommandSpec().helpCommand())
                .forEach(Main::addStandardFlags);
        return commandLine
                .registerConverter(Path.class, Path::of)
                .registerConverter(Charset.class, Charset::forName)
                .setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .setDefaultValueProvider(
                        argument -> argument instanceof OptionSpec option ? fromVariable(option) : null)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (!(failure instanceof CannotStart)) {
                        throw failure;
                    }
                    command.getErr().println(failure.getMessage());
                    return 1;
                });
    }

    /** Picocli's standard flags need variable expansion, which is off so that a password may contain {@code ${…}}. */
    private static void addStandardFlags(CommandLine command) {
        String version = Json.resource("/wotdir-build.json").path("version").asText();
        var help = OptionSpec.builder("-h", "--help").description("Shows this help.");
        var about = OptionSpec.builder("-V", "--version").description("Shows the version.");
        command.getCommandSpec()
                .version("wotdir " + version)
                .addOption(help.usageHelp(true).build())
                .addOption(about.versionHelp(true).build());
    }

    /** The variable for a setting such as {@code data-dir}. */
    static String variable(String setting) {
        return "WOTDIR_" + setting.replace('-', '_').toUpperCase(Locale.ROOT);
    }

    private static @Nullable String fromVariable(OptionSpec option) {
        if (option.usageHelp() || option.versionHelp()) {
            return null;
        }
        String setting = option.longestName().substring(2);
        String value = System.getProperty("wotdir." + setting, System.getenv(variable(setting)));
        return value == null || value.isEmpty() ? null : value;
    }
}
