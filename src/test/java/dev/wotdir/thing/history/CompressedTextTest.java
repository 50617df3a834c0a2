package dev.wotdir.thing.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class CompressedTextTest {
    private static final String TD =
            "{\"@context\":[\"https://www.w3.org/2022/wot/td/v1.1\"],\"title\":\"Küche\",\"registration\":{}}";

    /** It fails if the dictionary has changed. */
    @Test
    void aTextThatWasStoredEarlierIsStillRead() {
        byte[] stored = HexFormat.of().parseHex("78bba627191523c237682e8d4598e67d780f3030953002aab61600fd621db7");

        assertThat(CompressedText.read(stored, TD.getBytes(UTF_8).length, 0).utf8())
                .asString(UTF_8)
                .isEqualTo(TD);
    }

    @Test
    void aPlainTextIsReadAsItIs() {
        byte[] plain = TD.getBytes(UTF_8);

        assertThat(CompressedText.read(plain, plain.length, 0).utf8()).isEqualTo(plain);
    }
}
