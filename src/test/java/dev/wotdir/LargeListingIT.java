package dev.wotdir;

import static dev.wotdir.testing.Samples.aLamp;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.wotdir.json.Json;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import java.io.InputStream;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LargeListingIT {
    /** Copies of one Thing, written straight to the tables, which takes a fraction of the time. */
    private static final String COPIES = """
            WITH copies AS (
                INSERT INTO thing (key, revision, created, splice, body, doc)
                SELECT n, n, created, splice, convert_to(text, 'UTF8'), jsonb_build_object('id', 'urn:n:' || n, 'title', title)
                FROM thing, generate_series(100001, 199999) n, replace(convert_from(body, 'UTF8'), id, 'urn:n:' || n) text
                RETURNING key, id, created)
            INSERT INTO lease (key, id, stamp, modified) SELECT key, id, 1, created FROM copies
            """;

    @Test
    void aHundredThousandThingsAreListedWithinA256MbHeap() throws Exception {
        DatabaseUrl database = TestPostgres.freshDatabase();
        try (Wotdir server = Wotdir.on(database, Map.of("JAVA_OPTS", "-Xmx256m -XX:+ExitOnOutOfMemoryError"))) {
            // Together they are larger than the heap.
            server.rest().put(aLamp().put("id", "urn:n:100000").put("description", "x".repeat(3000)));
            TestPostgres.query(database, COPIES);

            int next = 100_000;
            try (InputStream body = URI.create(server.url() + "/things").toURL().openStream();
                    JsonParser parser = new JsonFactory().createParser(body)) {
                parser.nextToken();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    assertThat(Samples.id(Json.read(parser))).isEqualTo("urn:n:" + next++);
                }
            }
            assertThat(next).isEqualTo(200_000);
        }
    }
}
