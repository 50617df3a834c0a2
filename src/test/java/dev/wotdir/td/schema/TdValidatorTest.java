package dev.wotdir.td.schema;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.td.Contexts;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.ThingId;
import dev.wotdir.testing.Needs;
import dev.wotdir.thing.StoredText;
import dev.wotdir.thing.ThingDescription;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TdValidatorTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'title': 7                                             | title must be a string, not 7
            'properties': {'on': {'forms': [{'href': 7}]}}         | properties.on.forms.0.href must be a string, not 7
            'properties': {'on': {}}                               | properties.on lacks the required member 'forms'
            'properties': {'on': 7}                                | properties.on must be an object, not 7
            'actions': {'go': {'forms': [{'href': '', 'op': 'x'}]}} | actions.go.forms.0.op must be one of invokeaction, queryaction, cancelaction, not 'x'
            'security': []                                         | security must not be empty
            'security': [1]                                        | security.0 must be a string, not 1
            'securityDefinitions': {'s': {'scheme': 'basic', 'in': 'x'}} | securityDefinitions.s.in must be one of header, query, body, cookie, auto, not 'x'
            'securityDefinitions': {'s': {'scheme': 'combo'}}      | securityDefinitions.s must have either oneOf or allOf
            'securityDefinitions': {'s': {'scheme': 'combo', 'oneOf': ['a']}} | securityDefinitions.s.oneOf must have at least 2 entries
            'links': [{'href': 'x', 'sizes': '1x1'}]               | links.0.sizes is allowed only on a link whose rel is icon
            'links': [{'href': 'x', 'hreflang': 'a_b'}]            | links.0.hreflang must be a language tag such as de or en-GB, not 'a_b'
            'uriVariables': {'v': {'items': [{'minimum': 'low'}]}} | uriVariables.v.items.0.minimum must be a number, not 'low'
            'uriVariables': {'v': {'enum': [1, 1.0]}}              | uriVariables.v.enum must not hold the same value twice
            'registration': {'ttl': 0}                             | registration.ttl must be greater than 0, not 0
            'id': '123e4567-e89b-42d3-a456-426614174000'           | id is a bare UUID, which is no URI: write urn:uuid:123e4567-e89b-42d3-a456-426614174000
            '@type': 'tm:ThingModel', 'properties': {'on': {}}     | @type is tm:ThingModel: this is a Thing Model, not a Thing Description
            """)
    void oneMistakeIsOneReadableEntry(String members, String entry) {
        assertThat(TdValidator.mistakesIn(aLamp(members)))
                .map(Mistake::toString)
                .containsExactly(entry);
    }

    @Test
    void everyMistakeIsReportedUpToABound() {
        ObjectNode td = aLamp("'description': 1").without(List.of("title", "security"));
        assertThat(TdValidator.mistakesIn(td))
                .map(Mistake::field)
                .containsExactlyInAnyOrder("(root)", "(root)", "description");

        ArrayNode links = td.putArray("links");
        IntStream.range(0, 100_000).forEach(links::add);
        assertThat(TdValidator.mistakesIn(td)).hasSize(Mistake.MAX_REPORTED);
    }

    @Test
    void onlyATdWithNothingButTheOldContextMayUseTheOldSchema() {
        String rootFormWithoutOp = "'forms': [{'href': 'all{?step}'}], '@context': ";
        assertThat(TdValidator.mistakesIn(aLamp(rootFormWithoutOp + "'" + Contexts.TD_1_0 + "'")))
                .isEmpty();
        assertThat(TdValidator.mistakesIn(
                        aLamp(rootFormWithoutOp + "['" + Contexts.TD_1_0 + "', '" + Contexts.TD_1_1 + "']")))
                .map(Mistake::field)
                .containsExactly("forms.0");
    }

    @Test
    void aVeryLongLanguageTagDoesNotOverflowTheStack() {
        String tag = "en" + "-abcde".repeat(100_000);
        assertThat(TdValidator.mistakesIn(aLamp("'links': [{'href': 'x', 'hreflang': '" + tag + "'}]")))
                .isEmpty();
    }

    @Test
    void realLookalikesAreToldWhatTheyAre() {
        assertThat(Needs.corpus("webthings"))
                .allSatisfy(file -> assertThatThrownBy(() -> TdValidator.require(Needs.document(file)))
                        .hasMessageContaining("Mozilla WebThings"));
        assertThat(Needs.corpus("tm/valid"))
                .allSatisfy(file -> assertThatThrownBy(() -> TdValidator.require(Needs.document(file)))
                        .hasMessageContaining("Thing Model"));
        assertThat(Needs.corpus("sdf"))
                .allSatisfy(file -> assertThatThrownBy(() -> TdValidator.require(Needs.document(file)))
                        .hasMessageContaining("SDF file"));
        assertThat(Needs.corpus("td/invalid")).noneMatch(file -> DocumentKind.isWebThing(Needs.document(file)));
    }

    @ParameterizedTest
    @CsvSource({
        "2031-01-01T00:00:00-00:00, true",
        "2031-01-01t00:00:00.1234567890123z, true",
        "2016-12-31T18:59:60-05:00, true",
        "2031-01-01T00:00:00+23:59, true",
        "2031-01-01T00:00:00Zxx, false",
        "2031-01-01T12:00:60Z, false",
        "2031-02-29T00:00:00Z, false",
        "2031-01-01T24:00:00Z, false"
    })
    void timesAreThoseOfRfc3339(String time, boolean valid) {
        assertThat(TdValidator.mistakesIn(aLamp().put("created", time)).isEmpty())
                .isEqualTo(valid);
    }

    @Test
    void anEmptyContextWhichTheSchemaAllowsCanStillBePatched() {
        StoredText stored =
                ThingDescription.of(aLamp("'@context': []"), ThingId::random).text();
        assertThat(ThingDescription.patched(stored, Optional.empty(), json("{'title': 'New'}"))
                        .text()
                        .json()
                        .path("title")
                        .asText())
                .isEqualTo("New");
    }
}
