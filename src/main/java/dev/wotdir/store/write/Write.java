package dev.wotdir.store.write;

import dev.wotdir.td.Registration;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Expiry;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.StoredText;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.ThingDescription;
import java.time.Instant;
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
    /** The revision of a Thing that an earlier write of the same atomic batch has yet to store. */
    public static final long PENDING = -1;

    /** The names are those that {@code commit_writes} takes and, in lower case, that the audit log shows. */
    public enum Action {
        CREATE,
        REPLACE,
        RENEW,
        REVIVE,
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
        return inPlace(Action.RENEW, current, Optional.empty());
    }

    /** Registers an expired Thing again, with its TD, owner and namespace. */
    public static Write revive(Thing expired, ThingDescription td) {
        return inPlace(Action.REVIVE, expired, Optional.of(td));
    }

    public static Write delete(Thing current) {
        return inPlace(Action.DELETE, current, Optional.empty());
    }

    /** Deletes the Thing and logs the event, if it has expired. Every other write also does this first. */
    public static Write sweep(Thing expired) {
        return inPlace(Action.SWEEP, expired, Optional.empty());
    }

    /** The same without the Thing at hand, so its text goes to the history uncompressed. */
    public static Write sweep(ThingId id) {
        return new Write(
                Action.SWEEP,
                id,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                NamespaceName.DEFAULT,
                Optional.empty());
    }

    private static Write inPlace(Action action, Thing thing, Optional<ThingDescription> td) {
        return new Write(
                action, thing.id(), Optional.of(thing), td, Optional.empty(), thing.namespace(), thing.owner());
    }

    /** The text of the version that this write ends. */
    Optional<StoredText> oldText() {
        return action == Action.RENEW || action == Action.REVIVE ? Optional.empty() : current.map(Thing::text);
    }

    /** The Thing as this write would leave it if it were committed now, with the revision {@link #PENDING}. */
    public Optional<Thing> pendingState(Instant now) {
        if (td.isEmpty()) {
            return current.filter(thing -> action == Action.RENEW);
        }
        Optional<Instant> expires =
                ttlMillis().map(now::plusMillis).or(() -> fixedExpiry().map(OffsetDateTime::toInstant));
        Registration times = new Registration(now, now, expires);
        return Optional.of(new Thing(
                        id,
                        PENDING,
                        PENDING,
                        PENDING,
                        namespace,
                        owner,
                        td.get().text(),
                        times))
                .filter(thing -> expires.map(now::isBefore).orElse(true));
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
