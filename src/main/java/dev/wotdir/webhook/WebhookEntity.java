package dev.wotdir.webhook;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.task.TaskEntity;
import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.Entity;
import java.util.List;
import java.util.Optional;

/** A stored webhook. The names of its settings are in the database, so they must not change. */
@Entity
@DiscriminatorValue(WebhookEntity.KIND)
class WebhookEntity extends TaskEntity {
    static final String KIND = "WEBHOOK";

    /** The member of its progress that says which events were lost. */
    static final String MISSED = "missed";

    protected WebhookEntity() {}

    WebhookEntity(String url, Optional<String> owner, JsonNode settings, long position) {
        super(url, owner, settings, position);
    }

    static ObjectNode settingsOf(List<String> types, boolean diff) {
        ObjectNode settings = Json.object();
        types.forEach(settings.putArray("types")::add);
        return settings.put("diff", diff);
    }

    List<String> types() {
        return Json.strings(settings().path("types"));
    }

    boolean diff() {
        return settings().path("diff").booleanValue();
    }

    Webhook toWebhook(Optional<String> secret) {
        Optional<String> missed = Optional.ofNullable(progress().path(MISSED).textValue());
        String position = Long.toString(position());
        return new Webhook(
                id().toString(), url(), types(), diff(), position, missed, lastSuccess(), lastError(), secret);
    }
}
