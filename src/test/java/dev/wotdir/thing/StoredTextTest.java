package dev.wotdir.thing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.Registration;
import dev.wotdir.testing.RandomJson;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

class StoredTextTest {
    private static final Registration TIMES =
            new Registration(Instant.EPOCH, Instant.EPOCH.plusMillis(1), Optional.of(Instant.EPOCH.plusSeconds(9)));

    @Test
    void aViewIsTheServedDocumentInWhateverOrderItIsRead() {
        Random random = new Random(7);
        RandomJson json = new RandomJson(random);
        for (int round = 0; round < 2000; round++) {
            ObjectNode document = json.object(3);
            document.set(Registration.MEMBER, json.object(1));
            // Some are too wide for an outline, and some longer than the parser's buffers.
            for (int i = random.nextInt(10) == 0 ? random.nextInt(100) : random.nextInt(3); i > 0; i--) {
                document.set("\"温\n" + i, i == 7 ? TextNode.valueOf("é\"".repeat(9000)) : json.value(2));
            }
            StoredText text = StoredText.of(document);
            JsonNode served = Json.read(text.with(TIMES));
            List<String> names = new ArrayList<>();
            served.fieldNames().forEachRemaining(names::add);

            JsonNode view = text.view(TIMES, bytes -> {});
            assertThat(view.fieldNames()).toIterable().containsExactlyElementsOf(names);
            Collections.shuffle(names, random);
            names.forEach(name -> assertThat(Json.text(view.get(name))).isEqualTo(Json.text(served.get(name))));
            assertThat(view.has("absent")).isFalse();
            assertThat(text.view(TIMES, bytes -> {}).equals(served) && served.equals(text.view(TIMES, bytes -> {})))
                    .isTrue();
            assertThat(Json.text(text.view(TIMES, bytes -> {}))).isEqualTo(Json.text(served));
            assertThat(new String(Json.bytes(view), UTF_8)).isEqualTo(Json.text(served));
        }
    }
}
