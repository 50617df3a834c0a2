package dev.wotdir.thingmodel;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Shortening;
import dev.wotdir.json.Json;
import dev.wotdir.td.catalogue.ModelTerms;
import dev.wotdir.td.model.Model;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The current version of a stored Thing Model. The database sets its number and time, and keeps the version before. */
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
    int number;

    @Nullable
    Instant modified;

    @Nullable
    String author;

    @Nullable
    String breaking;

    @Nullable
    String sdf;

    @Column(name = "part_of")
    @Nullable
    String partOf;

    @Nullable
    String terms;

    protected ModelEntity() {}

    /** Its author is also its owner, if it is new. */
    ModelEntity(
            Model model,
            Optional<ObjectNode> source,
            Optional<String> partOf,
            Optional<String> author,
            List<Mistake> breaking) {
        this.name = model.name().orElseThrow();
        this.url = model.url().orElse(null);
        this.owner = author.orElse(null);
        this.author = owner;
        this.title = Optional.ofNullable(model.json().path("title").textValue())
                .map(ModelEntity::shortened)
                .orElse(null);
        this.body = Json.text(model.json());
        this.breaking = Json.text(Mistake.json(breaking));
        this.sdf = source.map(Json::text).orElse(null);
        this.partOf = partOf.orElse(null);
        this.terms = ModelTerms.of(name, model.json(), source);
    }

    private static String shortened(String title) {
        return Shortening.start(title, MAX_TITLE_LENGTH);
    }
}
