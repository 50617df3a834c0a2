package dev.wotdir.cli;

import dev.wotdir.Settings;
import dev.wotdir.cli.io.NoVariable;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** The {@code WOTDIR_} variables, which stand for flags and for the server's settings. */
final class EnvironmentVariables {
    private static final String PREFIX = "WOTDIR_";

    /** Kubernetes sets these for each service whose name starts with wotdir. */
    private static final Pattern SERVICE_LINK =
            Pattern.compile("\\w+_SERVICE_(HOST|PORT\\w*)=.*|\\w+_PORT=(tcp|udp)://.*|\\w+_PORT_\\d+_(TCP|UDP)\\w*=.*");

    private EnvironmentVariables() {}

    /** The variable for a setting such as {@code data-dir}. */
    static String nameOf(String setting) {
        return PREFIX + setting.replace('-', '_').toUpperCase(Locale.ROOT);
    }

    /** The value for a flag that was not given. If the flag has several names, the first one's variable wins. */
    static @Nullable String valueOf(OptionSpec option) {
        return settingsOf(option)
                .map(setting -> System.getProperty("wotdir." + setting, System.getenv(nameOf(setting))))
                .filter(value -> value != null && !value.isEmpty())
                .findFirst()
                .orElse(null);
    }

    private static Stream<String> settingsOf(OptionSpec option) {
        boolean hasVariable = option.userObject() instanceof Field field
                && !field.isAnnotationPresent(NoVariable.class)
                && !field.getDeclaringClass().isAnnotationPresent(NoVariable.class);
        return hasVariable ? Stream.of(option.names()).map(name -> name.substring("--".length())) : Stream.empty();
    }

    /**
     * A warning for each variable that nothing reads.
     *
     * @param running has at least the command that runs
     * @param whole has all commands, and takes longer to make
     */
    static List<String> warnings(Map<String, String> environment, CommandLine running, Supplier<CommandLine> whole) {
        Set<String> unknown = environment.entrySet().stream()
                .filter(variable -> variable.getKey().startsWith(PREFIX))
                .filter(variable -> !SERVICE_LINK
                        .matcher(variable.getKey() + "=" + variable.getValue())
                        .matches())
                .map(Map.Entry::getKey)
                .collect(Collectors.toCollection(TreeSet::new));
        if (!unknown.isEmpty()) {
            unknown.removeAll(namesIn(running));
        }
        if (unknown.isEmpty()) {
            return List.of();
        }
        Set<String> known = namesIn(whole.get());
        return unknown.stream()
                .filter(name -> !known.contains(name))
                .map(name -> "Warning: wotdir has no variable " + name + ", and ignores it. Did you mean "
                        + nearest(name, known) + "?")
                .toList();
    }

    /** The variables of these commands' flags, and of the server's settings. */
    private static Set<String> namesIn(CommandLine wotdir) {
        return Stream.concat(ofFlags(wotdir), ofSettings()).collect(Collectors.toSet());
    }

    private static Stream<String> ofFlags(CommandLine wotdir) {
        return wotdir.getSubcommands().values().stream()
                .flatMap(command -> command.getCommandSpec().options().stream())
                .flatMap(EnvironmentVariables::settingsOf)
                .map(EnvironmentVariables::nameOf);
    }

    private static Stream<String> ofSettings() {
        return Stream.of(Settings.class.getDeclaredMethods())
                .filter(method -> !method.isDefault() && !method.isSynthetic())
                .map(method -> nameOf(method.getName().replaceAll("(?=[A-Z])", "-")));
    }

    private static String nearest(String name, Set<String> known) {
        List<String> endings =
                known.stream().map(other -> other.substring(PREFIX.length())).toList();
        return PREFIX + Spelling.nearest(name.substring(PREFIX.length()), endings);
    }
}
