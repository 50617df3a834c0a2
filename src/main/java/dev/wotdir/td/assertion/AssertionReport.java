package dev.wotdir.td.assertion;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.DocumentStream;
import dev.wotdir.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Gathers what several documents show of each assertion. Not thread-safe. */
public final class AssertionReport {
    /** The memory of one test, in addition to the parsed document, as a multiple of that. */
    public static final int TREES = 6;

    private static final String[] HEADER = {"ID", "Status", "Comment"};

    /** Reports from before TD 1.1 was final have other starts for some ids. */
    private static final Map<String, String> EARLIER_STARTS = Map.of("sec-", "td-security-", "thing-model-", "tm-");

    public record Row(String id, String status, String comment) {}

    private final NavigableMap<String, Verdict> verdicts = RuleTable.ALL.initial();

    /**
     * Tests a TD or a Thing Model.
     *
     * @param place names it in the comment of a failure
     * @throws Refusal unless the text is a JSON object
     */
    public void add(String place, String text, DocumentStream.Encoding encoding, int maxNesting) {
        RuleTable.ALL
                .test(new TestedDocument(text, encoding, maxNesting))
                .forEach((id, verdict) -> verdicts.merge(
                        id,
                        verdict.comment().isEmpty()
                                ? verdict
                                : new Verdict(verdict.status(), "In " + place + ": " + verdict.comment()),
                        Verdict::or));
    }

    /**
     * Adds results that a person has found, as CSV in the form of the report. They count like one more document.
     *
     * @return the ids that TD 1.1 does not have, which are skipped
     * @throws Refusal for a malformed line
     */
    public List<String> addManual(String csv) {
        List<String> unknown = new ArrayList<>();
        String firstLine = csv.lines().findFirst().orElse("");
        char delimiter = firstLine
                .chars()
                .filter(c -> c == ';' || c == '\t' || c == ',')
                .mapToObj(c -> (char) c)
                .findFirst()
                .orElse(',');
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .get();
        try (CSVParser lines = CSVParser.parse(csv, format)) {
            for (CSVRecord line : lines) {
                if (line.stream().allMatch(String::isBlank) || line.get(0).equalsIgnoreCase(HEADER[0])) {
                    continue;
                }
                Verdict verdict = new Verdict(status(line), line.size() > 2 ? line.get(2) : "");
                currentId(line.get(0))
                        .ifPresentOrElse(
                                id -> verdicts.merge(
                                        id,
                                        verdict,
                                        (own, manual) -> own.comment().isEmpty() ? manual.or(own) : own.or(manual)),
                                () -> unknown.add(line.get(0)));
            }
        } catch (IOException | UncheckedIOException e) {
            throw Refusal.invalid("It is not CSV: "
                    + Objects.requireNonNullElse(e.getCause(), e).getMessage() + ".");
        }
        return unknown;
    }

    private static Verdict.Status status(CSVRecord line) {
        String label = line.size() > 1 ? line.get(1) : "";
        return Stream.of(Verdict.Status.values())
                .filter(status -> status.label().equalsIgnoreCase(label))
                .findFirst()
                .orElseThrow(() -> Refusal.invalid("In row " + line.getRecordNumber()
                        + ", the second column must be pass, fail, not-impl or null, not " + Refusal.quote(label)
                        + "."));
    }

    Optional<String> currentId(String id) {
        Stream<String> renamed = EARLIER_STARTS.entrySet().stream()
                .filter(start -> id.startsWith(start.getKey()))
                .map(start -> start.getValue() + id.substring(start.getKey().length()));
        return Stream.concat(Stream.of(id, "td-" + id), renamed)
                .filter(verdicts::containsKey)
                .findFirst();
    }

    /** One for each assertion, by id. */
    public List<Row> rows() {
        return verdicts.entrySet().stream()
                .map(entry -> new Row(
                        entry.getKey(),
                        entry.getValue().status().label(),
                        entry.getValue().comment()))
                .toList();
    }

    public ArrayNode json() {
        ArrayNode all = Json.array();
        rows().forEach(row -> all.addObject()
                .put(HEADER[0], row.id())
                .put(HEADER[1], row.status())
                .put(HEADER[2], row.comment()));
        return all;
    }

    /** A comment stays on its line, and gets an apostrophe if a spreadsheet would take it for a formula. */
    public List<String> csvLines() {
        Stream<Object[]> cells = rows().stream().map(row -> new Object[] {
            row.id(), row.status(), row.comment().replaceAll("\\p{Cc}", " ").replaceFirst("^(?=\\s*[=+@-])", "'")
        });
        return Stream.concat(Stream.<Object[]>of(HEADER), cells)
                .map(CSVFormat.DEFAULT::format)
                .toList();
    }
}
