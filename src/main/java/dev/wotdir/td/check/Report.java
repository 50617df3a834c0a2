package dev.wotdir.td.check;

import java.util.List;
import java.util.stream.Stream;

/** The findings about one document. Warnings do not make it invalid. */
public record Report(boolean valid, List<Finding> errors, List<Finding> warnings) {
    public Report(List<Finding> errors, List<Finding> warnings) {
        this(errors.isEmpty(), List.copyOf(errors), List.copyOf(warnings));
    }

    /** The names of the checks whose findings are warnings. */
    public static List<String> warningChecks() {
        return Stream.of(Check.values())
                .filter(check -> check.severity() == Check.Severity.WARNING)
                .map(Check::publicName)
                .toList();
    }
}
