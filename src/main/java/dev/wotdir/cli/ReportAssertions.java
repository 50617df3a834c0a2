package dev.wotdir.cli;

import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.cli.io.Inputs;
import dev.wotdir.cli.terminal.Terminal;
import dev.wotdir.json.DocumentStream;
import dev.wotdir.td.assertion.AssertionReport;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code wotdir assertions}. */
@RegisterForReflection
@Command(
        name = "assertions",
        description = {
            "Reports which assertions of TD 1.1 some files show.",
            "It takes TDs and Thing Models, and prints CSV for an implementation report."
                    + " It exits with 1 if an input cannot be read, but not for a failed assertion."
        },
        footer = "%nExample:%n  wotdir assertions tds/ --manual manual.csv > report.csv")
final class ReportAssertions implements Callable<Integer>, Inputs.Sink {
    @Parameters(arity = "1..*", paramLabel = "FILE", description = "A file, a folder, or - for standard input.")
    List<String> sources;

    @Option(
            names = "--manual",
            paramLabel = "CSV",
            description = "Results that no document can show, with the columns ID, Status and Comment.")
    Optional<String> manual;

    @Option(names = "--json", description = "Prints the report as a JSON array.")
    boolean json;

    @Mixin
    Inputs inputs;

    private final Terminal terminal = Terminal.forReport();

    /** Created on first use, since the help creates this object too. */
    private @Nullable AssertionReport report;

    private int tested;
    private int unreadable;

    @Override
    public Integer call() {
        manual.ifPresent(this::addManual);
        inputs.readAll(sources, this);
        if (tested > 0 && json) {
            terminal.json(report().json());
        } else if (tested > 0) {
            report().csvLines().forEach(terminal::result);
        }
        terminal.remark(tested + " tested, " + unreadable + " unreadable");
        return unreadable == 0 ? 0 : 1;
    }

    private AssertionReport report() {
        if (report == null) {
            report = new AssertionReport();
        }
        return report;
    }

    private void addManual(String file) {
        try {
            report().addManual(inputs.text(file))
                    .forEach(id -> terminal.remark(
                            file + ": TD 1.1 has no assertion " + Refusal.quote(id) + ", so it is skipped."));
        } catch (Refusal refusal) {
            throw new CannotStart(file + ": " + refusal.getMessage(), refusal);
        }
    }

    @Override
    public void document(String place, String text, DocumentStream.Encoding encoding) {
        try {
            report().add(place, text, encoding, Inputs.MAX_NESTING);
            tested++;
        } catch (Refusal refusal) {
            unreadable(place, refusal.getMessage());
        }
    }

    @Override
    public void unreadable(String place, String why) {
        unreadable++;
        terminal.remark(place + ": " + why);
    }
}
