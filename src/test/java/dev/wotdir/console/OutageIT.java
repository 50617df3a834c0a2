package dev.wotdir.console;

import static dev.wotdir.testing.Samples.aLamp;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.json.Json;
import dev.wotdir.store.postgres.DatabaseUrl;
import dev.wotdir.testing.Chromium;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.TestPostgres;
import dev.wotdir.testing.Wotdir;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OutageIT {
    @Test
    void anOutageShowsKeepsAnEditAndClearsByItself() {
        DatabaseUrl database = TestPostgres.freshDatabase();
        Map<String, String> samePort = Map.of("WOTDIR_PORT", "" + Ports.free());
        try (Chromium chromium = new Chromium();
                Wotdir first = Wotdir.on(database, samePort);
                ConsoleTab list = ConsoleTab.open(chromium, first, "");
                ConsoleTab editor = ConsoleTab.open(chromium, first, "register");
                ConsoleTab late = ConsoleTab.open(chromium, first, "models")) {
            list.seesHeading("No Things yet");
            late.seesHeading("No models yet");
            Chromium.shoot(list.page(), "empty");
            editor.write(Json.text(aLamp("'title': 'Kept'")));
            list.page().evaluate("""
                    () => new Promise((opened) => {
                      window.heard = [];
                      Object.assign(new EventSource('/events?unnamed=true'), {onopen: () => opened(), onmessage: (e) => heard.push(e.lastEventId)});
                    })""");

            first.close();
            list.sees("What you see may be out of date");
            Chromium.shoot(list.page(), "outage");
            editor.press("Register");
            editor.page()
                    .locator("form > .failure")
                    .getByText("does not answer")
                    .waitFor();
            late.follow("Activity");
            late.sees("This page could not be loaded");

            try (Wotdir second = Wotdir.on(database, samePort, "--demo")) {
                second.url();
                list.seesHeading("12 Things");
                assertThat(list.texts(".outage")).isEmpty();
                // The demo's Things are registered before the server listens, so only a replay tells an EventSource of
                // them.
                list.page()
                        .waitForCondition(
                                () -> list.page().evaluate("heard.join()").equals("1,2,3,4,5,6,7,8,9,10,11,12"));
                late.sees("Hall lamp");
                editor.press("Register");
                editor.seesHeading("Kept");
            }
            assertThat(chromium.faults).isEmpty();
        }
    }
}
