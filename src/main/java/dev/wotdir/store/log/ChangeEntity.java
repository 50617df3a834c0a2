package dev.wotdir.store.log;

import dev.wotdir.json.Json;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Change;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.StoredText;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hibernate.annotations.Immutable;
import org.jspecify.annotations.Nullable;

/** A row of the change log, as {@link ChangeLog} selects it. */
@Entity
@Immutable
@Table(name = "change")
class ChangeEntity {
    /** Every column except those of the types. */
    static final String COLUMNS = "revision, at, expires, follows, kind, thing_id, namespace, data, splice,"
            + " moved_from, moved_body, moved_splice, moved_created";

    @Id
    long revision;

    Instant at;

    @Nullable
    Instant expires;

    UUID follows;
    String kind;

    @Column(name = "thing_id")
    String thingId;

    String namespace;

    /** A JSON array. */
    @Column(name = "types_before")
    String typesBefore;

    @Column(name = "types_after")
    String typesAfter;

    byte @Nullable [] data;

    @Nullable
    Integer splice;

    /** Set for a move, as the next three are. */
    @Column(name = "moved_from")
    @Nullable
    String movedFrom;

    @Column(name = "moved_body")
    byte @Nullable [] movedBody;

    @Column(name = "moved_splice")
    @Nullable
    Integer movedSplice;

    @Column(name = "moved_created")
    @Nullable
    Instant movedCreated;

    Change toChange() {
        Change.Kind change = Change.Kind.valueOf(kind);
        Optional<byte[]> text = withTimes(data, splice, change == Change.Kind.CREATED ? at : null);
        return as(change, namespace, text, Optional.ofNullable(movedFrom).map(this::move), typesBefore, typesAfter);
    }

    /** Each side learns only of the types that the Thing had there. */
    private Change.Move move(String from) {
        return new Change.Move(
                as(Change.Kind.DELETED, from, Optional.empty(), Optional.empty(), typesBefore),
                as(
                        Change.Kind.CREATED,
                        namespace,
                        withTimes(movedBody, movedSplice, movedCreated),
                        Optional.empty(),
                        typesAfter));
    }

    private Optional<byte[]> withTimes(byte @Nullable [] text, @Nullable Integer offset, @Nullable Instant created) {
        return text == null || offset == null
                ? Optional.empty()
                : Optional.of(new StoredText(text, offset)
                        .with(Optional.ofNullable(created), at, Optional.ofNullable(expires)));
    }

    private Change as(
            Change.Kind change, String in, Optional<byte[]> text, Optional<Change.Move> move, String... typeLists) {
        byte[] idOnly = Json.bytes(Json.object().put("id", thingId));
        Set<String> types = Stream.of(typeLists)
                .flatMap(list -> Json.strings(Json.read(list)).stream())
                .collect(Collectors.toUnmodifiableSet());
        ThingId id = new ThingId(thingId);
        return new Change(
                revision, at, follows, change, id, NamespaceName.of(in), types, text.orElse(idOnly), idOnly, move);
    }
}
