package dev.wotdir.directory.namespace;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.Optional;
import org.hibernate.annotations.Immutable;
import org.jspecify.annotations.Nullable;

/** A namespace, as {@link NamespaceStore} selects it. */
@Entity
@Immutable
@Table(name = "every_namespace")
class NamespaceEntity {
    @Id
    String name;

    long things;

    @Column(name = "max_things")
    @Nullable
    Integer maxThings;

    Namespace toNamespace() {
        return new Namespace(name, things, Optional.ofNullable(maxThings));
    }
}
