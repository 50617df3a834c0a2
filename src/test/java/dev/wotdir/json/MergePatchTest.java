package dev.wotdir.json;

import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.testing.RandomJson;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MergePatchTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'a':1,'b':2}       | {'a':3,'c':4}             | {'a':3,'b':2,'c':4}
            {'a':1,'b':2}       | {'a':null,'c':null}       | {'b':2}
            {'a':[1,2]}         | {'a':[null]}              | {'a':[null]}
            {'a':{'b':1,'c':2}} | {'a':{'b':null,'d':3}}    | {'a':{'c':2,'d':3}}
            {'a':[1]}           | {'a':{'b':{'c':null}}}    | {'a':{'b':{}}}
            {'a':null}          | {'b':1.50}                | {'a':null,'b':1.50}
            """)
    void appliesAsRfc7396Says(String target, String patch, String result) {
        assertThat(Json.text(MergePatch.apply(json(target), json(patch)))).isEqualTo(Json.text(json(result)));
    }

    @Test
    void aDiffNoticesNewDigitsAndNothingElse() {
        assertThat(Json.text(MergePatch.diff(json("{'a':[1],'b':{'c':2}}"), json("{'b':{'c':2},'a':[1.0]}"))))
                .isEqualTo("{\"a\":[1.0]}");
    }

    @Test
    void aDiffLeadsFromOneDocumentToTheOther() {
        RandomJson random = new RandomJson(new Random(1));
        for (int i = 0; i < 5000; i++) {
            ObjectNode before = random.object(4);
            ObjectNode after = random.object(4);
            assertThat(RandomJson.withoutNulls(MergePatch.apply(before.deepCopy(), MergePatch.diff(before, after))))
                    .isEqualTo(RandomJson.withoutNulls(after));
        }
    }
}
