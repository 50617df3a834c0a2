package dev.wotdir.td.check;

import dev.wotdir.Mistake;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Gathers a report. A check's stream is read only up to the cap, so a lazy one does no further work. */
final class Findings {
    /** One very long name would otherwise be repeated in every finding below it. */
    private static final int MAX_FIELD_LENGTH = 1000;

    private final Map<Check, List<Finding>> byCheck = new EnumMap<>(Check.class);

    Findings add(Check check, Stream<Mistake> mistakes) {
        Function<Mistake, Finding> finding =
                mistake -> new Finding(shortened(mistake.field()), mistake.description(), check.publicName());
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

    private static String shortened(String field) {
        return field.codePointCount(0, field.length()) > MAX_FIELD_LENGTH
                ? field.substring(0, field.offsetByCodePoints(0, MAX_FIELD_LENGTH)) + "…"
                : field;
    }
}
