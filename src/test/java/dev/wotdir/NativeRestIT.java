package dev.wotdir;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.newId;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.api.DirectoryBehaviour;
import dev.wotdir.json.Json;
import dev.wotdir.testing.FrontEnd;
import io.quarkus.test.junit.QuarkusIntegrationTest;
import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;

@QuarkusIntegrationTest
class NativeRestIT extends DirectoryBehaviour {
    @Override
    protected FrontEnd directory() {
        return rest;
    }

    /** What a native image drops unless it is told: charsets, and classes that are found by name. */
    @Test
    void librariesWorkInFull() {
        String id = newId();
        rest.request()
                .contentType("application/json; charset=Shift_JIS")
                .body(Json.text(aLamp("'title': '温度'").put("id", id)).getBytes(Charset.forName("Shift_JIS")))
                .post("/things")
                .then()
                .statusCode(201);

        assertThat(rest.request().accept("text/turtle").get("/things/" + id).asString())
                .contains("温度");
        assertThat(rest.found(
                                "xpath",
                                "normalize-unicode(replace('é1', '\\p{L}', 'x')), format-date(xs:date('2030-01-02'), '[MNn]')")
                        .toString())
                .isEqualTo("[\"x1\",\"January\"]");
        assertThat(
                        rest.select(
                                "SELECT (xsd:integer('1') + year(now()) * 0 AS ?n) (md5('') AS ?hash) { FILTER regex('a', 'A', 'i') }"))
                .startsWith("1");
        assertThat(rest.request()
                        .get("/search/jsonpath?dialect=jayway&query=$.length()")
                        .asString())
                .matches("\\[\\d+]");
        assertThat(rest.request().get("/q/metrics").asString()).contains("wotdir_things");
    }
}
