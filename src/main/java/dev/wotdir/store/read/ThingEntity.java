package dev.wotdir.store.read;

import dev.wotdir.td.Registration;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.StoredText;
import dev.wotdir.thing.Thing;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.Optional;
import org.hibernate.annotations.Immutable;
import org.jspecify.annotations.Nullable;

/** A row of the view that joins a Thing with its lease and leaves out those that have expired. */
@Entity
@Immutable
@Table(name = "live_thing")
class ThingEntity {
    /** Every column except {@code body}. */
    static final String COLUMNS = "key, id, revision, stamp, namespace, owner, splice, created, modified, expires";

    @Id
    long key;

    String id;
    long revision;
    long stamp;
    String namespace;

    @Nullable
    String owner;

    byte[] body;
    int splice;
    Instant created;
    Instant modified;

    @Nullable
    Instant expires;

    Thing toThing() {
        Registration times = new Registration(created, modified, Optional.ofNullable(expires));
        StoredText text = new StoredText(body, splice);
        return new Thing(
                new ThingId(id),
                key,
                revision,
                stamp,
                NamespaceName.of(namespace),
                Optional.ofNullable(owner),
                text,
                times);
    }
}
