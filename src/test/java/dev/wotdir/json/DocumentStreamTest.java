package dev.wotdir.json;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class DocumentStreamTest {
    private static List<String> split(String text, Charset charset) throws IOException {
        DocumentStream documents =
                new DocumentStream(new ByteArrayInputStream(text.getBytes(charset)), Optional.empty(), false, 100);
        List<String> found = new ArrayList<>();
        for (var next = documents.next(); next.isPresent(); next = documents.next()) {
            found.add(next.get().line() + next.get().text().strip());
        }
        return found;
    }

    @Test
    void anArrayIsSplitIntoItsItemsInAnyEncoding() throws IOException {
        assertThat(split("[{\"a\":\"}\\\"é\"},\r\n7, [1]]\n", UTF_16))
                .containsExactly("1{\"a\":\"}\\\"é\"}", "27", "2[1]");
    }

    @Test
    void aBrokenLineSpoilsNoOther() throws IOException {
        assertThat(split("{}\r\n{\"a\":\n\n{\"b\":1}", UTF_8)).containsExactly("1{}", "2{\"a\":", "4{\"b\":1}");
    }

    @Test
    void documentsMayFollowEachOtherOverManyLines() throws IOException {
        assertThat(split("\uFEFF{\n}\n{\n}", UTF_8)).containsExactly("1{\n}", "3{\n}");
    }

    @Test
    void aCommentAboveADocumentIsOneFaultAndNotOneForEachLine() throws IOException {
        assertThat(split("// a lamp\n{\n\"a\": 1\n}", UTF_8)).containsExactly("1// a lamp", "2{\n\"a\": 1\n}");
    }

    @Test
    void anArrayThatWasCutOffDoesNotPassForWhole() throws IOException {
        assertThat(split("[{},", UTF_8)).containsExactly("1{}", "1[");
    }
}
