package dev.wotdir.store.log;

import dev.wotdir.json.Json;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Change;
import dev.wotdir.thing.StoredText;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.hibernate.annotations.Immutable;
import org.jspecify.annotations.Nullable;

/** A row of the change log, as {@link ChangeLog} selects it. */
@Entity
@Immutable
@Table(name = "change")
class ChangeEntity {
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

    Change toChange() {
        Change.Kind change = Change.Kind.valueOf(kind);
        Optional<Instant> created = change == Change.Kind.CREATED ? Optional.of(at) : Optional.empty();
        byte[] idOnly = Json.bytes(Json.object().put("id", thingId));
        byte[] whole = data == null || splice == null
                ? idOnly
                : new StoredText(data, splice).with(created, at, Optional.ofNullable(expires));
        Set<String> typeNames = Set.copyOf(Json.strings(Json.read(types)));
        return new Change(revision, at, follows, change, new ThingId(thingId), typeNames, whole, idOnly);
    }
}
