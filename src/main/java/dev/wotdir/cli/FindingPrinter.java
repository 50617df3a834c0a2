package dev.wotdir.cli;

import dev.wotdir.cli.io.NoVariable;
import dev.wotdir.cli.terminal.Style;
import dev.wotdir.cli.terminal.Terminal;
import dev.wotdir.td.check.Finding;
import dev.wotdir.td.check.Report;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Prints the findings of {@code validate} for people, with the flags that choose among the warnings. */
@RegisterForReflection(targets = {FindingPrinter.class, FindingPrinter.Detail.class})
@NoVariable
@Command
final class FindingPrinter {
    enum Detail {
        SUMMARY,
        ALL,
        NONE
    }

    @Option(
            names = "--warnings",
            paramLabel = "WHICH",
            description = "summary (default): one line for each kind of warning in a file; all; or none.")
    Detail detail = Detail.SUMMARY;

    @Option(
            names = "--ignore",
            paramLabel = "CHECK",
            split = ",",
            description = "Hides the warnings of these checks, such as implicit-default.")
    List<String> ignored = new ArrayList<>();

    @Option(
            names = "--only",
            paramLabel = "CHECK",
            split = ",",
            description = "Shows only the warnings of these checks.")
    List<String> only = new ArrayList<>();

    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    /** The first warning of a check in the current file, and how many followed it. */
    private record Kind(String place, Finding first, int more) {}

    private final Terminal terminal = Terminal.forReport();
    private final Map<String, Kind> kinds = new LinkedHashMap<>();

    void requireKnownChecks() {
        List<String> known = Report.warningChecks();
        Stream.concat(ignored.stream(), only.stream())
                .filter(check -> !known.contains(check))
                .findFirst()
                .ifPresent(check -> {
                    throw new ParameterException(
                            command.commandLine(),
                            "'" + check + "' is none of the checks that warn: " + String.join(", ", known) + ".");
                });
    }

    void print(String place, Report report) {
        report.errors().forEach(found -> print(place, Style.RED.of("error"), found, 0));
        for (Finding found : report.warnings()) {
            if (ignored.contains(found.check()) || !(only.isEmpty() || only.contains(found.check()))) {
                continue;
            }
            if (detail == Detail.ALL) {
                printWarning(new Kind(place, found, 0));
            } else if (detail == Detail.SUMMARY) {
                kinds.merge(
                        found.check(),
                        new Kind(place, found, 0),
                        (earlier, next) -> new Kind(earlier.place(), earlier.first(), earlier.more() + 1));
            }
        }
    }

    void endOfFile() {
        kinds.values().forEach(this::printWarning);
        kinds.clear();
    }

    private void printWarning(Kind kind) {
        print(kind.place(), Style.YELLOW.of("warning"), kind.first(), kind.more());
    }

    private void print(String place, Style.Span severity, Finding found, int more) {
        terminal.result(List.of(
                Style.PLAIN.of(place + ": "),
                severity,
                Style.PLAIN.of(": " + found.field() + " " + found.description()),
                Style.DIM.of((more == 0 ? "" : " (and " + more + " more)") + " [" + found.check() + "]")));
    }
}
