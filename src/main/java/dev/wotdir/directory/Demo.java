package dev.wotdir.directory;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.json.Json;
import dev.wotdir.runtime.Serving;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.function.Predicate;

/** The example Things of one small building. */
@Singleton
class Demo {
    /** Skips Things that already exist, so that a restart keeps the user's changes. */
    void register(@Observes Serving serving, Registrar registrar, Settings settings) {
        if (!settings.demo()) {
            return;
        }
        for (JsonNode td : Json.resource("/demo/building.json")) {
            Predicate<Throwable> exists = failure -> Refusal.is(failure, Refusal.Reason.CONFLICT);
            Uni<Written> created = registrar.create(new Caller.DemoLoader(), Json.text(td), ThingId.random());
            created.onFailure(exists).recoverWithNull().await().indefinitely();
        }
    }
}
