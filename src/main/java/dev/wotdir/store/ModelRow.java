package dev.wotdir.store;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.jspecify.annotations.Nullable;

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
