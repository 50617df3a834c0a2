package dev.wotdir.td.assertion;

import static dev.wotdir.testing.Samples.aLamp;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.DocumentStream;
import dev.wotdir.json.Json;
import dev.wotdir.testing.Mutator;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.W3cSchema;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AssertionReportTest {
    private static final DocumentStream.Encoding PLAIN = new DocumentStream.Encoding(UTF_8, false);

    private final AssertionReport report = new AssertionReport();

    private void add(String place, JsonNode document) {
        report.add(place, Json.text(document), PLAIN, 100);
    }

    private AssertionReport.Row row(String id) {
        return report.rows().stream()
                .filter(row -> row.id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void itHasExactlyTheAssertionsOfTheStandard() throws IOException {
        try (CSVParser listed =
                CSVParser.parse(Files.readString(Needs.shared("w3c/td-assertions.csv")), CSVFormat.DEFAULT)) {
            assertThat(report.rows())
                    .map(AssertionReport.Row::id)
                    .containsExactlyInAnyOrderElementsOf(
                            listed.stream().skip(1).map(line -> line.get(0)).toList());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            td-vocab-support--Thing | not-impl | 'title': 'x'
            td-vocab-support--Thing | pass | 'support': 'mailto:a@a.example'
            td-vocab-support--Thing | fail | 'support': 1
            td-vocab-href--Link | fail | 'links': [{'href': 'a'}, {}]
            td-vocab-minimum--IntegerSchema | pass | 'schemaDefinitions': {'s': {'items': [{'type': 'integer', 'minimum': 1}]}}
            td-vocab-minimum--IntegerSchema | fail | 'uriVariables': {'s': {'type': 'integer', 'minimum': 1.5}}
            td-vocab-minimum--NumberSchema | not-impl | 'uriVariables': {'s': {'type': 'integer', 'minimum': 1}}
            td-integer-type | fail | 'uriVariables': {'s': {'type': 'string', 'maxLength': 1e1}}
            td-arrays | not-impl | 'links': []
            td-arrays | pass | 'links': [], 'forms': [{'href': 'a', 'op': 'queryallactions'}]
            td-arrays | fail | 'links': {}
            td-op-for-thing | fail | 'forms': [{'href': 'a', 'op': 'readproperty'}]
            td-context | not-impl | '@context': 'https://www.w3.org/2019/wot/td/v1'
            td-context | fail | '@context': 'urn:other'
            td-context-ns-td10-namespace | fail | '@context': ['https://www.w3.org/2022/wot/td/v1.1', 'https://www.w3.org/2019/wot/td/v1']
            td-datetime-recommended-type | fail | 'created': '2026-01-01T00:00:00+01:00'
            td-multilanguage-language-tag | fail | 'titles': {'en_GB': 'a'}
            td-multi-languages-consistent | fail | 'titles': {'en': 'a'}, 'descriptions': {'de': 'b'}
            td-security-inj-no-intl-markup | fail | 'title': '<span dir=rtl>a</span>'
            td-security-oauth2-code-flow | fail | 'securityDefinitions': {'o': {'scheme': 'oauth2', 'flow': 'code', 'token': 'a'}}
            td-security-in-uri-variable | fail | 'securityDefinitions': {'open': {'scheme': 'apikey', 'in': 'uri', 'name': 'k'}}
            td-security-uri-variables-distinct | pass | 'securityDefinitions': {'open': {'scheme': 'apikey', 'in': 'uri', 'name': 'k'}}
            td-bindings-requirements-scheme | fail | 'forms': [{'href': 'mqtt://a', 'mqv:qos': 9}]
            td-client-data-schema | null | 'title': 'x'
            tm-identification | not-impl | 'title': 'x'
            tm-td-generation-processor-placeholder | fail | 'title': '{{X}}', 'links': [{'rel': 'type', 'href': 'm'}]
            td-vocab-title--Thing | not-impl | '@type': 'tm:ThingModel'
            tm-versioning-2 | fail | '@type': 'tm:ThingModel', 'version': {'instance': '1'}
            tm-tmOptional-resolver | fail | '@type': 'tm:ThingModel', 'tm:optional': ['/events/none']
            tm-placeholder-retyping | pass | '@type': 'tm:ThingModel', 'properties': {'p': {'maximum': '{{M}}'}}
            """)
    void aDocumentShowsAnAssertionOrNot(String id, String status, String members) {
        add("lamp", aLamp(members));

        assertThat(row(id).status()).isEqualTo(status);
    }

    @Test
    void theTextItselfIsTestedToo() {
        report.add(
                "a",
                "{\"events\": {\"e\": {}, \"e\": {\"title\": \"b\"}}, \"actions\": {}}",
                new DocumentStream.Encoding(UTF_16, true),
                100);

        assertThat(Stream.of("td-events_uniqueness", "td-events", "td-json-open_utf-8", "td-json-open_no-byte-order"))
                .allMatch(id -> row(id).status().equals("fail"));
        assertThat(row("td-actions_uniqueness").status()).isEqualTo("pass");
    }

    @Test
    void aFailureWinsAndSaysWhereItIs() {
        add("good", aLamp("'base': 'coap://a', 'support': 'tel:1'"));
        add("bad", aLamp("'support': 1"));
        add("later", aLamp("'support': 'tel:1'"));

        assertThat(row("td-vocab-support--Thing"))
                .isEqualTo(new AssertionReport.Row(
                        "td-vocab-support--Thing", "fail", "In bad: 'support' must be a string"));
        assertThat(row("td-vocab-base--Thing").status()).isEqualTo("pass");
    }

    @Test
    void manualResultsCountLikeADocumentAndStayText() {
        add("bad", aLamp("'support': 1"));

        List<String> unknown = report.addManual("""
                "ID";"Status";"Comment"
                client-data-schema;PASS;"=1+1, ""quoted""
                and more"

                td-vocab-support--Thing;pass
                td-vocab-title--Thing;null
                sec-no-secrets;not-impl
                td-gone;pass
                """);

        assertThat(unknown).containsExactly("td-gone");
        assertThat(report.csvLines())
                .startsWith("ID,Status,Comment")
                .contains(
                        "td-client-data-schema,pass,\"'=1+1, \"\"quoted\"\" and more\"",
                        "td-vocab-title--Thing,pass,",
                        "td-security-no-secrets,not-impl,");
        assertThat(row("td-vocab-support--Thing").status()).isEqualTo("fail");
        assertThatThrownBy(() -> report.addManual("a,pass\nb,maybe")).hasMessageContainingAll("row 2", "'maybe'");
        assertThatThrownBy(() -> report.addManual("a,\"pass")).hasMessageContaining("not CSV");
    }

    @Test
    void aHeaderGivesTheOrderOfTheColumnsAndMayStandBelowATitle() {
        report.addManual("""
                Lamp, second run
                td-client-uri-template;fail

                Comment;Tester;status;ID
                Tried;x;pass;td-client-data-schema
                """);

        assertThat(report.csvLines()).contains("td-client-data-schema,pass,Tried", "td-client-uri-template,fail,");
        assertThatThrownBy(() -> report.addManual("Title\n\nID,Status\na,ok")).hasMessageContainingAll("row 4", "'ok'");
    }

    @Test
    void aDocumentOfAnyShapeGetsAReport() throws IOException {
        Mutator mutator = new Mutator(1, new W3cSchema("td-1.1"), new W3cSchema("tm-1.1"));
        for (int i = 0; i < 1500; i++) {
            add("mutated", mutator.mutate(mutator.mutate(i % 2 == 0 ? aLamp() : aLamp("'@type': 'tm:ThingModel'"))));
        }

        assertThat(report.rows()).filteredOn(row -> row.status().equals("fail")).hasSizeGreaterThan(60);
    }
}
