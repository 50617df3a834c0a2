package dev.wotdir.thingmodel;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.bytes.Bytes;
import dev.wotdir.json.Json;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A stored Thing Model with its text. */
@Entity
@Table(name = "model")
class ModelEntity {
    private static final int MAX_TITLE_LENGTH = 200;

    @Id
    String name;

    @Nullable
    String url;

    @Nullable
    String owner;

    @Nullable
    String title;

    String body;

    protected ModelEntity() {}

    ModelEntity(String name, Optional<String> url, Optional<String> owner, JsonNode model) {
        this.name = name;
        this.url = url.orElse(null);
        this.owner = owner.orElse(null);
        this.title = Optional.ofNullable(model.path("title").textValue())
                .map(ModelEntity::shortened)
                .orElse(null);
        this.body = Json.text(model);
    }

    private static String shortened(String title) {
        int length = Math.min(MAX_TITLE_LENGTH, title.codePointCount(0, title.length()));
        return title.substring(0, title.offsetByCodePoints(0, length));
    }

    Optional<String> owner() {
        return Optional.ofNullable(owner);
    }

    /** Stands for the model's revision in preconditions and ETags. */
    long checksum() {
        return Bytes.checksum(body.getBytes(UTF_8));
    }

    StoredModel summary() {
        return StoredModel.of(name, url, title);
    }
}
