package dev.wotdir.uri;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReferencesTest {
    @ParameterizedTest
    @CsvSource({
        "http://h/a/b?q#f, c, http://h/a/c", "http://h/a/b?q#f, '', http://h/a/b?q",
                "http://h/a/b?q, ?r, http://h/a/b?r",
        "http://h/a/b?q, #s, http://h/a/b?q#s", "http://h/a/b, ../../c/./d/.., http://h/c/",
                "http://h/a/b, //i/c, http://i/c",
        "http://h, c, http://h/c", "http://h/a/, coap://i/c, coap://i/c",
                "http://h/a/, /c/{id}{?x}, http://h/c/{id}{?x}",
        "http://h/a/b, {?x}, http://h/a/b{?x}", "modbus+tcp://h:502/1/, 40001?n=2, modbus+tcp://h:502/1/40001?n=2"
    })
    void resolvesByRfc3986AndLeavesTemplatesAlone(String base, String reference, String resolved) {
        assertThat(References.resolve(base, reference)).isEqualTo(resolved);
    }
}
