package dev.wotdir.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.wotdir.Refusal;
import dev.wotdir.bytes.Encodings;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
    private static Refusal refusal(String text) {
        return catchThrowableOfType(Refusal.class, () -> Json.parse(text, 100));
    }

    @Test
    void aMemberThatIsNullCountsAsMissing() {
        var object = Json.read("{\"nothing\": null, \"no\": false}");

        assertThat(Json.member(object, "nothing")).isEmpty();
        assertThat(Json.member(object, "missing")).isEmpty();
        assertThat(Json.member(object, "no")).contains(Json.read("false"));
    }

    @Test
    void keepsOrderAndEveryDigit() {
        String text = "{\"z\":[1.0,1.00,-0,1E+3,2e-400,18446744073709551617],\"a\":{\"\":null},\"m\":\"😀\\n\\\"\"}";
        assertThat(Json.text(Json.parse(text, 100))).isEqualTo(text);
        assertThat(Json.text(Json.read(text.getBytes(UTF_8)))).isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\r\n \"a\": 1,\r\n}",
                "{\n\n\"a\": NaN}",
                "{\n\n// note\n}",
                "{\n\n\"a\": [1",
                "{}\n\n{}",
                "{\n\n'a': 1}",
                "{\n\n\"a\": +1}"
            })
    void malformedTextIsRefusedWithItsPlaceAndNoParserTalk(String text) {
        assertThat(refusal(text).getMessage())
                .containsPattern("line 3, column \\d")
                .doesNotContain("Feature", "`", "Source");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"a":{"b":1,"b":2}}       | a.b | twice
            {"a":["x\\u0000"]}        | a.0 | NUL
            {"a":{"\\u0000":1}}       | a   | NUL
            {"a":"\\ud800x"}          | a   | surrogate
            {"a":"\\udc00"}           | a   | surrogate
            {"a":1e131072}            | a   | range
            {"a":1e-16384}            | a   | range
            {"a":0e99999999999999999} | a   | range
            """)
    void whatCannotBeStoredIsAMistake(String text, String field, String cause) {
        assertThat(refusal(text).mistakes()).singleElement().satisfies(mistake -> {
            assertThat(mistake.field()).isEqualTo(field);
            assertThat(mistake.description()).contains(cause);
        });
    }

    @Test
    void aRepeatedKeyWithOneValueIsHarmless() {
        assertThat(Json.text(Json.parse("{\"a\":[1],\"b\":2,\"a\":[1]}", 100))).isEqualTo("{\"a\":[1],\"b\":2}");
    }

    @Test
    void nestingIsAllowedUpToTheLimit() {
        assertThat(Json.parse("[".repeat(100) + "]".repeat(100), 100).isArray()).isTrue();
        assertThat(refusal("[".repeat(101) + "]".repeat(101))).hasMessageContaining("100 levels");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void unicodeIsRecognisedWithAndWithoutAMark(String encoding) {
        String text = "{\"title\":\"Küche 😀\"}";
        Charset charset = Charset.forName(encoding);
        assertThat(Encodings.decode(text.getBytes(charset), Optional.empty())).isEqualTo(text);
        assertThat(Encodings.decode(("\uFEFF" + text).getBytes(charset), Optional.of(ISO_8859_1)))
                .isEqualTo(text);
    }

    @Test
    void numbersHashByTheirValue() {
        assertThat(Stream.of("105", "105.00", "1.05e2", "0.0105E4")
                        .map(Json::number)
                        .distinct())
                .hasSize(1);
        assertThat(Stream.of("0", "-0.0", "0e5").map(Json::number).distinct()).hasSize(1);
        assertThat(IntStream.range(1, 1000)
                        .map(n -> Json.number(n + "e400").hashCode())
                        .distinct()
                        .count())
                .isGreaterThan(900);
    }
}
