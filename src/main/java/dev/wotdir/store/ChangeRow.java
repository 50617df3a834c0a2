package dev.wotdir.store;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.hibernate.annotations.Immutable;
import org.jspecify.annotations.Nullable;

/** A row of the change log, as {@link ChangeLog} selects it. */
@Entity
@Immutable
@Table(name = "change")
class ChangeRow {
    @Id
    long revision;

    Instant at;

    @Nullable
    Instant expires;

    UUID follows;
    String kind;

    @Column(name = "thing_id")
    String thingId;

    /** The types before and after, as one JSON array. */
    String types;

    byte @Nullable [] data;

    @Nullable
    Integer splice;
}
