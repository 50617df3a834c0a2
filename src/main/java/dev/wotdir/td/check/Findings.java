package dev.wotdir.td.check;

import dev.wotdir.Mistake;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Gathers a report. A check's stream is read only up to the cap, so a lazy one does no further work. */
final class Findings {
    private final Map<Check, List<Finding>> byCheck = new EnumMap<>(Check.class);

    Findings add(Check check, Stream<Mistake> mistakes) {
        Function<Mistake, Finding> finding =
                mistake -> new Finding(mistake.shortened().field(), mistake.description(), check.publicName());
        byCheck.put(check, mistakes.limit(Mistake.MAX_REPORTED).map(finding).toList());
        return this;
    }

    Report report() {
        return new Report(of(Check.Severity.ERROR), of(Check.Severity.WARNING));
    }

    private List<Finding> of(Check.Severity severity) {
        return byCheck.entrySet().stream()
                .filter(entry -> entry.getKey().severity() == severity)
                .flatMap(entry -> entry.getValue().stream())
                .toList();
    }
}
