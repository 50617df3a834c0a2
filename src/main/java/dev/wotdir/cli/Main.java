package dev.wotdir.cli;

import dev.wotdir.CannotStart;
import dev.wotdir.Settings;
import dev.wotdir.cli.terminal.ClosedPipe;
import dev.wotdir.cli.terminal.Terminal;
import dev.wotdir.cli.things.DeleteThings;
import dev.wotdir.cli.things.GetThing;
import dev.wotdir.cli.things.ListChanges;
import dev.wotdir.cli.things.ListThings;
import dev.wotdir.cli.things.SearchThings;
import dev.wotdir.cli.things.ShowDiff;
import dev.wotdir.cli.things.ShowStatus;
import dev.wotdir.cli.things.WatchThings;
import dev.wotdir.runtime.Build;
import io.quarkus.runtime.annotations.QuarkusMain;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.nio.charset.Charset;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. A command starts Quarkus only if it needs it. */
@QuarkusMain
@RegisterForReflection(targets = {Main.class, HelpCommand.class, Settings.class})
@Command(
        name = "wotdir",
        description = "A W3C Web of Things Thing Description Directory.",
        footer = {
            "%nTo begin, run 'wotdir serve --demo', and 'wotdir list' in another terminal.",
            "'wotdir help COMMAND' shows the flags of a command, with examples."
        })
public final class Main {
    /** In the order of the help. */
    private static final List<Class<?>> COMMANDS = List.of(
            Serve.class,
            ShowStatus.class,
            ListThings.class,
            GetThing.class,
            SearchThings.class,
            WatchThings.class,
            ListChanges.class,
            ShowDiff.class,
            DeleteThings.class,
            Import.class,
            Export.class,
            TakeBackup.class,
            RestoreBackup.class,
            Validate.class,
            ReportAssertions.class,
            KeycloakSetup.class,
            GenerateCompletion.class,
            HelpCommand.class);

    private Main() {}

    public static void main(String... arguments) {
        CommandLine commandLine = commandLineFor(arguments.length == 0 ? "" : arguments[0]);
        EnvironmentVariables.warnings(System.getenv(), commandLine, Main::commandLine)
                .forEach(Terminal.forReport()::remark);
        System.exit(commandLine.execute(arguments));
    }

    static CommandLine commandLine() {
        return commandLine(COMMANDS);
    }

    /** Reading the flags of all commands would slow down a short one. */
    private static CommandLine commandLineFor(String name) {
        return COMMANDS.stream()
                .filter(type -> type != HelpCommand.class
                        && type.getAnnotation(Command.class).name().equals(name))
                .findFirst()
                .map(type -> commandLine(List.of(type)))
                .orElseGet(Main::commandLine);
    }

    private static CommandLine commandLine(List<Class<?>> commands) {
        CommandLine commandLine = new CommandLine(new Main());
        commands.forEach(commandLine::addSubcommand);
        addStandardFlags(commandLine);
        commandLine.getSubcommands().values().stream()
                .filter(command -> !command.getCommandSpec().helpCommand())
                .forEach(Main::addStandardFlags);
        return commandLine
                .registerConverter(Path.class, Path::of)
                .registerConverter(Charset.class, Charset::forName)
                .setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpLongOptionsMaxWidth(26)
                .setDefaultValueProvider(
                        argument -> argument instanceof OptionSpec option ? EnvironmentVariables.valueOf(option) : null)
                .setParameterExceptionHandler((mistake, arguments) -> explainUsage(mistake, arguments.length == 0))
                .setExecutionExceptionHandler(Main::explain);
    }

    /** Picocli's standard flags need variable expansion, which is off so that a password may contain {@code ${…}}. */
    private static void addStandardFlags(CommandLine command) {
        var help = OptionSpec.builder("-h", "--help").description("Shows this help.");
        var about = OptionSpec.builder("-V", "--version").description("Shows the version.");
        command.getCommandSpec()
                .usageMessage()
                .descriptionHeading("%n")
                .parameterListHeading("%nArguments:%n")
                .optionListHeading("%nFlags:%n")
                .commandListHeading("%nCommands:%n");
        command.getCommandSpec()
                .versionProvider(() -> new String[] {"wotdir " + Build.version()})
                .addOption(help.usageHelp(true).order(200).build())
                .addOption(about.versionHelp(true).order(201).build());
    }

    private static int explainUsage(ParameterException mistake, boolean withoutArguments) {
        CommandLine command = mistake.getCommandLine();
        if (withoutArguments) {
            command.usage(command.getErr());
            return CommandLine.ExitCode.USAGE;
        }
        Terminal terminal = Terminal.forReport();
        String typed = mistake instanceof UnmatchedArgumentException unmatched
                        && !unmatched.getUnmatched().isEmpty()
                ? unmatched.getUnmatched().get(0).replaceFirst("=.*", "")
                : "";
        boolean isFlag = typed.startsWith("-");
        boolean isCommand = !isFlag && !typed.isEmpty() && command.getParent() == null;
        terminal.remark(isCommand ? "Unknown command: '" + typed + "'" : String.valueOf(mistake.getMessage()));
        if (isFlag || isCommand) {
            Spelling.likely(
                            typed,
                            isFlag
                                    ? command.getCommandSpec().optionsMap().keySet()
                                    : command.getSubcommands().keySet())
                    .ifPresent(name -> terminal.remark("Did you mean " + name + "?"));
        }
        terminal.remark("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return CommandLine.ExitCode.USAGE;
    }

    private static int explain(Exception failure, CommandLine command, ParseResult parsed) throws Exception {
        if (failure instanceof ClosedPipe) {
            return 0;
        }
        if (failure instanceof InvalidPathException name) {
            Terminal.forReport()
                    .remark("The name " + name.getInput() + " needs a UTF-8 locale, such as LC_ALL=C.UTF-8.");
            return 1;
        }
        if (!(failure instanceof CannotStart)) {
            throw failure;
        }
        Terminal.forReport().remark(String.valueOf(failure.getMessage()));
        return 1;
    }
}
