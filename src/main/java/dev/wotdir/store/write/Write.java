package dev.wotdir.store.write;

import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Expiry;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.StoredText;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.ThingDescription;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Optional;

/**
 * A change to one Thing. It is applied only if the Thing is still as the writer saw it.
 *
 * @param current the Thing as the writer saw it; empty if it must not exist
 * @param diff the merge patch for the event of a replacement
 * @param namespace the namespace after the write
 * @param owner the owner after the write
 */
public record Write(
        Action action,
        ThingId id,
        Optional<Thing> current,
        Optional<ThingDescription> td,
        Optional<StoredText> diff,
        NamespaceName namespace,
        Optional<String> owner) {
    /** The names are those that {@code commit_writes} takes and, in lower case, that the audit log shows. */
    public enum Action {
        CREATE,
        REPLACE,
        RENEW,
        DELETE,
        SWEEP
    }

    public static Write create(ThingDescription td, NamespaceName namespace, Optional<String> owner) {
        return new Write(Action.CREATE, td.id(), Optional.empty(), Optional.of(td), Optional.empty(), namespace, owner);
    }

    public static Write replace(
            Thing current, ThingDescription td, StoredText diff, NamespaceName namespace, Optional<String> owner) {
        return new Write(
                Action.REPLACE, td.id(), Optional.of(current), Optional.of(td), Optional.of(diff), namespace, owner);
    }

    public static Write renew(Thing current) {
        return withoutTd(Action.RENEW, current.id(), Optional.of(current));
    }

    public static Write delete(Thing current) {
        return withoutTd(Action.DELETE, current.id(), Optional.of(current));
    }

    /** Deletes the Thing and logs the event, if it has expired. Every other write also does this first. */
    public static Write sweep(ThingId id) {
        return withoutTd(Action.SWEEP, id, Optional.empty());
    }

    private static Write withoutTd(Action action, ThingId id, Optional<Thing> current) {
        NamespaceName namespace = current.map(Thing::namespace).orElse(NamespaceName.DEFAULT);
        return new Write(
                action, id, current, Optional.empty(), Optional.empty(), namespace, current.flatMap(Thing::owner));
    }

    Optional<StoredText> body() {
        return td.map(ThingDescription::text);
    }

    Optional<Long> ttlMillis() {
        return td.map(sent ->
                sent.expiry() instanceof Expiry.After after ? after.ttl().toMillis() : null);
    }

    Optional<OffsetDateTime> fixedExpiry() {
        return td.map(sent -> sent.expiry() instanceof Expiry.At at ? at.time().atOffset(ZoneOffset.UTC) : null);
    }
}
