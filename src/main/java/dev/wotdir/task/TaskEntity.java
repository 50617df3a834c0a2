package dev.wotdir.task;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import jakarta.persistence.Column;
import jakarta.persistence.DiscriminatorColumn;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import org.hibernate.annotations.DiscriminatorOptions;
import org.jspecify.annotations.Nullable;

/** A row of the table {@code task}: work that one replica at a time does, again and again. Each kind is a subclass. */
@Entity
@Table(name = "task")
@DiscriminatorColumn(name = "kind")
@DiscriminatorOptions(force = true)
public abstract class TaskEntity {
    @Id
    private UUID id;

    private String url;
    private @Nullable String owner;

    /** JSON. Its members belong to the subclass, except for those of {@link TaskSecrets}. */
    String settings;

    private String progress = "{}";

    @Nullable
    Long position;

    @Column(insertable = false)
    private @Nullable Instant created;

    @Column(name = "last_success")
    private @Nullable Instant lastSuccess;

    @Column(name = "last_error")
    private @Nullable String lastError;

    @SuppressWarnings("NullAway.Init") // Hibernate fills the fields
    protected TaskEntity() {}

    /** A task with a position is due only while the directory's revision is higher. */
    protected TaskEntity(String url, Optional<String> owner, JsonNode settings, @Nullable Long position) {
        this.id = UUID.randomUUID();
        this.url = url;
        this.owner = owner.orElse(null);
        this.settings = Json.text(settings);
        this.position = position;
    }

    public UUID id() {
        return id;
    }

    public String url() {
        return url;
    }

    public Optional<String> owner() {
        return Optional.ofNullable(owner);
    }

    public ObjectNode settings() {
        return (ObjectNode) Json.read(settings);
    }

    /** What the last run has left for the next. */
    public ObjectNode progress() {
        return (ObjectNode) Json.read(progress);
    }

    /** The last revision that the task has handled. */
    public long position() {
        return position == null ? 0 : position;
    }

    public Optional<Instant> lastSuccess() {
        return Optional.ofNullable(lastSuccess);
    }

    public Optional<String> lastError() {
        return Optional.ofNullable(lastError);
    }
}
