package dev.wotdir.webhook;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.access.Grants;
import dev.wotdir.json.Json;
import dev.wotdir.task.TaskEntity;
import dev.wotdir.thing.Visibility;
import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.Entity;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A stored webhook. The names of its settings are in the database, so they must not change. */
@Entity
@DiscriminatorValue(WebhookEntity.KIND)
class WebhookEntity extends TaskEntity {
    static final String KIND = "WEBHOOK";

    /** The member of its progress that says which events were lost. */
    static final String MISSED = "missed";

    private static final String NAMESPACES = "namespaces";

    protected WebhookEntity() {}

    WebhookEntity(String url, Optional<String> owner, JsonNode settings, long position) {
        super(url, owner, settings, position);
    }

    static ObjectNode settingsOf(List<String> types, Set<String> namespaces, boolean diff) {
        ObjectNode settings = Json.object();
        types.forEach(settings.putArray("types")::add);
        namespaces.stream().sorted().forEach(settings.putArray(NAMESPACES)::add);
        return settings.put("diff", diff);
    }

    List<String> types() {
        return Json.strings(settings().path("types"));
    }

    /**
     * What its creator could see. 0.1.0 did not store that. Without an owner it was made while authentication was off,
     * and so by an admin; any other is taken for a token without grants.
     */
    Visibility visibility() {
        JsonNode stored = settings().path(NAMESPACES);
        Grants grants = stored.isMissingNode() && owner().isEmpty()
                ? Grants.ALL
                : Grants.parse(stored).orElse(Grants.NONE);
        return grants.visibility();
    }

    boolean diff() {
        return settings().path("diff").booleanValue();
    }

    Webhook toWebhook(Optional<String> secret) {
        Optional<String> missed = Optional.ofNullable(progress().path(MISSED).textValue());
        String position = Long.toString(position());
        List<String> namespaces = visibility().namespaces().stream().sorted().toList();
        return new Webhook(
                id().toString(),
                url(),
                types(),
                namespaces,
                diff(),
                position,
                missed,
                lastSuccess(),
                lastError(),
                secret);
    }
}
