package dev.wotdir.store;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.jspecify.annotations.Nullable;
import jakarta.persistence.Table;

@Entity(name = "Model")
@Table(name = "model")
class ModelRow {
    @Id
    String name;

    @Nullable
    String url;

    @Nullable
    String owner;

    @Nullable
    String title;

    String body;
}
