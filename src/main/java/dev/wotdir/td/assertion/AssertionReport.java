package dev.wotdir.td.assertion;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.DocumentStream;
import dev.wotdir.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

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
        for (ManualResults.Result result : ManualResults.in(csv)) {
            currentId(result.id())
                    .ifPresentOrElse(
                            id -> verdicts.merge(
                                    id,
                                    result.verdict(),
                                    (own, manual) -> own.comment().isEmpty() ? manual.or(own) : own.or(manual)),
                            () -> unknown.add(result.id()));
        }
        return unknown;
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
