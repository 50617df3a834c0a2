package dev.wotdir.source;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.DidWeb;
import dev.wotdir.task.TaskEntity;
import dev.wotdir.task.TaskSecrets;
import dev.wotdir.thing.NamespaceName;
import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.Entity;
import java.math.BigDecimal;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;

/** A stored source. The names of its settings are in the database, so they must not change. */
@Entity
@DiscriminatorValue(SourceEntity.KIND)
public class SourceEntity extends TaskEntity {
    public static final String KIND = "SOURCE";

    static final String INTERVAL = "interval";

    /** Absent for {@code default}. The SQL function {@code namespace_of_source} reads it too. */
    static final String NAMESPACE = "namespace";

    /** The kind of its credentials, if it has any. */
    static final String CREDENTIALS = "credentials";

    static final String SERVICE = "service";

    /** Replaces the URL, which may change, as the text that missing ids are derived from. */
    static final String ID_SOURCE = "idSource";

    /** Marks a source that was added through the API. Those that 0.1.0 stored lack it. */
    static final String REQUESTED = "requested";

    protected SourceEntity() {}

    SourceEntity(String url, Optional<String> owner, JsonNode settings) {
        super(url, owner, settings, null);
    }

    /** The first address that is requested for a source's URL or DID. */
    public static URI firstUrlOf(String url) {
        return DidWeb.isDid(url) ? DidWeb.documentUrl(url) : Call.readableUrl(url);
    }

    public Duration interval() {
        return Duration.ofMillis((long) (1000 * settings().path(INTERVAL).asDouble()));
    }

    /** Where its Things go. */
    public NamespaceName namespace() {
        return setting(NAMESPACE).map(NamespaceName::of).orElse(NamespaceName.DEFAULT);
    }

    public String idSource() {
        return settings().path(ID_SOURCE).asText(url());
    }

    public Optional<Credentials> credentials(TaskSecrets secrets) {
        return setting(CREDENTIALS).map(kind -> Credentials.of(Json.read(secrets.of(this))));
    }

    Optional<String> setting(String name) {
        return Optional.ofNullable(settings().path(name).textValue());
    }

    Source toSource() {
        BigDecimal interval = settings().path(INTERVAL).decimalValue();
        return new Source(
                id().toString(),
                url(),
                namespace().value(),
                setting(CREDENTIALS),
                setting(SERVICE),
                interval,
                lastSuccess(),
                lastError());
    }
}
