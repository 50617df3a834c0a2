package dev.wotdir.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.testing.Chromium;
import dev.wotdir.testing.Wotdir;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;

/** A browser for the tests of one class, and a server that they share. No test may leave a fault in the browser. */
abstract class InBrowser {
    static Chromium chromium;
    static Wotdir server;

    static void start(Map<String, String> variables, String... flags) {
        chromium = new Chromium();
        server = Wotdir.empty(variables, flags);
    }

    @AfterAll
    static void stop() {
        if (chromium != null) {
            chromium.close();
            server.close();
            chromium = null;
        }
    }

    @AfterEach
    void nothingWentWrongOrElsewhere() {
        List<String> faults = List.copyOf(chromium.faults);
        chromium.faults.clear();
        assertThat(faults).isEmpty();
    }

    static ConsoleTab open(String address) {
        return ConsoleTab.open(chromium, server, address);
    }
}
