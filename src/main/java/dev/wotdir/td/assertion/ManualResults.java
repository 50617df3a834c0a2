package dev.wotdir.td.assertion;

import dev.wotdir.Refusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads the results that a person has found, from CSV as a spreadsheet saves it. */
final class ManualResults {
    private static final List<String> USUAL_COLUMNS = List.of("id", "status", "comment");
    private static final Pattern HEADER_LINE = Pattern.compile("(?i)(?=.*\\bid\\b).*\\bstatus\\b.*");

    record Result(String id, Verdict verdict) {}

    private ManualResults() {}

    /** A header gives the order of the columns, and may have a title above it. Throws a {@link Refusal} for a fault. */
    static List<Result> in(String csv) {
        List<CSVRecord> rows = rows(csv);
        boolean headerFollows = rows.stream().anyMatch(ManualResults::isHeader);
        List<String> columns = USUAL_COLUMNS;
        List<Result> results = new ArrayList<>();
        for (CSVRecord row : rows) {
            if (isHeader(row)) {
                columns = names(row).contains("status") ? names(row) : USUAL_COLUMNS;
                headerFollows = false;
                continue;
            }
            String label = cell(row, columns.indexOf("status"));
            Optional<Verdict.Status> status = Stream.of(Verdict.Status.values())
                    .filter(each -> each.label().equalsIgnoreCase(label))
                    .findFirst();
            if (status.isPresent()) {
                Verdict verdict = new Verdict(status.get(), cell(row, columns.indexOf("comment")));
                results.add(new Result(cell(row, columns.indexOf("id")), verdict));
            } else if (!headerFollows && !row.stream().allMatch(String::isBlank)) {
                throw Refusal.invalid("In row " + row.getRecordNumber()
                        + ", the status must be pass, fail, not-impl or null, not " + Refusal.quote(label) + ".");
            }
        }
        return results;
    }

    private static List<CSVRecord> rows(String csv) {
        String telling = Stream.concat(csv.lines().filter(HEADER_LINE.asMatchPredicate()), csv.lines())
                .findFirst()
                .orElse("");
        int delimiter = telling.chars()
                .filter(c -> c == ';' || c == '\t' || c == ',')
                .findFirst()
                .orElse(',');
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter((char) delimiter)
                .setIgnoreSurroundingSpaces(true)
                .setIgnoreEmptyLines(false)
                .get();
        try (CSVParser parser = CSVParser.parse(csv, format)) {
            return parser.getRecords();
        } catch (IOException | UncheckedIOException e) {
            throw Refusal.invalid("It is not CSV: "
                    + Objects.requireNonNullElse(e.getCause(), e).getMessage() + ".");
        }
    }

    private static boolean isHeader(CSVRecord row) {
        return names(row).contains("id");
    }

    private static List<String> names(CSVRecord header) {
        return header.stream()
                .map(name -> name.strip().toLowerCase(Locale.ROOT))
                .toList();
    }

    private static String cell(CSVRecord row, int column) {
        return column >= 0 && column < row.size() ? row.get(column) : "";
    }
}
