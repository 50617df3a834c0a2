package dev.wotdir.directory;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.Serving;
import dev.wotdir.Settings;
import dev.wotdir.td.Json;
import dev.wotdir.td.ThingId;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/** The example Things of one small building. */
@Singleton
public class Demo {
    private final Registrar registrar;
    private final Settings settings;

    Demo(Registrar registrar, Settings settings) {
        this.registrar = registrar;
        this.settings = settings;
    }

    /** Skips Things that already exist, so that a restart keeps the user's changes. */
    void register(@Observes Serving serving) {
        if (!settings.demo()) {
            return;
        }
        for (JsonNode td : Json.resource("/demo/building.json")) {
            registrar
                    .create(Caller.anyone(), Json.text(td), ThingId.random())
                    .onFailure(failure ->
                            failure instanceof Refusal refusal && refusal.reason() == Refusal.Reason.CONFLICT)
                    .recoverWithNull()
                    .await()
                    .indefinitely();
        }
    }
}
