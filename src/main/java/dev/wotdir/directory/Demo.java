package dev.wotdir.directory;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.json.Json;
import dev.wotdir.runtime.Serving;
import dev.wotdir.td.ThingId;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/** The example Things of one small building. */
@Singleton
class Demo {
    /** Skips Things that already exist, so that a restart keeps the user's changes. */
    void register(@Observes Serving serving, Registrar registrar, Settings settings) {
        if (!settings.demo()) {
            return;
        }
        for (JsonNode td : Json.resource("/demo/building.json")) {
            registrar
                    .create(Caller.anyone(), Json.text(td), ThingId.random())
                    .onFailure(failure -> Refusal.is(failure, Refusal.Reason.CONFLICT))
                    .recoverWithNull()
                    .await()
                    .indefinitely();
        }
    }
}
