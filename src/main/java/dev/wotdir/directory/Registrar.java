package dev.wotdir.directory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.directory.namespace.Visibilities;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.runtime.Unis;
import dev.wotdir.store.write.Write;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.Precondition;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.ThingDescription;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Registers, changes and removes Things. A write is acknowledged once it is durable, together with its event. */
@Singleton
public class Registrar {
    private final DocumentParser parser;
    private final ThingWriter writer;
    private final MemoryBudget memory;
    private final Visibilities visibilities;

    Registrar(DocumentParser parser, ThingWriter writer, MemoryBudget memory, Visibilities visibilities) {
        this.visibilities = visibilities;
        this.memory = memory;
        this.parser = parser;
        this.writer = writer;
    }

    /** Registers a new Thing under the id in its TD, or under {@code ifAnonymous} if the TD has none. */
    public Uni<Written> create(Caller caller, String td, ThingId ifAnonymous) {
        return asWriter(
                caller,
                account -> validated(td, () -> ifAnonymous, account)
                        .chain(valid -> writer.write(
                                caller, valid.id(), 0, account, current -> creation(caller, valid, current))));
    }

    private <T> Uni<T> asWriter(Caller caller, Function<Account, Uni<T>> work) {
        caller.require(Scope.WRITE);
        caller.grants().named().ifPresent(caller.grants()::requireWritable);
        return memory.with(caller.share(), work);
    }

    private Uni<ThingDescription> validated(String td, Supplier<ThingId> ifAnonymous, Account account) {
        return parser.storing(td, account, () -> parser.describe(parser.parse(td), ifAnonymous));
    }

    private static Write creation(Caller caller, ThingDescription td, Optional<Thing> current) {
        if (current.isPresent()) {
            String taken = "A Thing with the id " + Refusal.quote(td.id().value()) + " is already registered.";
            throw new Refusal(Refusal.Reason.CONFLICT, taken + " Use PUT /things/{id} or putThing to replace it.");
        }
        return creation(caller, td);
    }

    private static Write creation(Caller caller, ThingDescription td) {
        return Write.create(td, caller.grants().placeOfNew(), caller.subject());
    }

    /**
     * Registers or replaces a Thing.
     *
     * @param named the id in the request's path, if any. With it, a TD without an id can replace an existing Thing.
     */
    public Uni<Written> put(Caller caller, Optional<ThingId> named, String td, Precondition precondition) {
        return asWriter(caller, account -> {
            Uni<Sent> parsed = parser.storing(td, account, () -> read(td, named));
            return parsed.chain(sent -> writer.write(caller, sent.td().id(), td.length(), account, current -> {
                if (current.isEmpty() && sent.anonymous()) {
                    throw noId();
                }
                current.ifPresent(thing -> requireMayChange(caller, thing));
                precondition.check(current);
                return current.isPresent()
                        ? replacement(caller, current.get(), sent.td(), account)
                        : creation(caller, sent.td());
            }));
        });
    }

    private record Sent(ThingDescription td, boolean anonymous) {}

    private Sent read(String text, Optional<ThingId> named) {
        ObjectNode document = parser.parse(text);
        boolean anonymous = !document.has("id");
        ThingDescription td = parser.describe(document, () -> named.orElseThrow(Registrar::noId));
        named.ifPresent(id -> requireId(td, id));
        return new Sent(td, anonymous);
    }

    /** Registers new Things together: all of them, or none. */
    public Uni<List<Thing>> createAll(Caller caller, List<String> tds) {
        return asWriter(caller, account -> {
            List<Write> creations = new ArrayList<>();
            Uni<Void> parsed = Unis.forEach(
                    tds,
                    td -> validated(td, ThingId::random, account)
                            .invoke(valid -> creations.add(creation(caller, valid))));
            return parsed.chain(() -> writer.createAll(caller, creations));
        });
    }

    private static Refusal noId() {
        return Refusal.invalidField(Mistake.ROOT, "has no id; give it one, or create it by POST or createThing");
    }

    /** Applies a merge patch atomically; an empty patch only renews the registration, unless it moves the Thing. */
    public Uni<Written> patch(Caller caller, ThingId id, String patch, Precondition precondition) {
        return asWriter(caller, account -> {
            Uni<ObjectNode> parsed = parser.storing(patch, account, () -> parser.parse(patch));
            return parsed.chain(members -> edit(caller, id, patch.length(), precondition, account, current -> {
                if (members.isEmpty() && caller.grants().selects(current)) {
                    return Write.renew(current);
                }
                return replacement(caller, current, parser.patch(current, members, account), account);
            }));
        });
    }

    /** If the caller names a namespace, a Thing in another one is not found. */
    public Uni<Written> delete(Caller caller, ThingId id, Precondition precondition) {
        return asWriter(
                caller,
                account -> edit(caller, id, 0, precondition, account, current -> {
                    if (!caller.grants().selects(current)) {
                        throw Catalog.notFound(id);
                    }
                    return Write.delete(current);
                }));
    }

    private Uni<Written> edit(
            Caller caller,
            ThingId id,
            int size,
            Precondition precondition,
            Account account,
            Function<Thing, Write> decide) {
        Uni<Written> written = writer.write(caller, parser.check(id), size, account, current -> {
            Thing thing = current.orElseThrow(() -> Catalog.notFound(id));
            requireMayChange(caller, thing);
            precondition.check(current);
            return decide.apply(thing);
        });
        // Only a write that finds no Thing has to look whether its namespace exists; the commit checks for the others.
        return written.onFailure(failure -> Refusal.is(failure, Refusal.Reason.NOT_FOUND))
                .recoverWithUni(absent -> visibilities
                        .requireNamedExists(caller)
                        .replaceWith(Uni.createFrom().failure(absent)));
    }

    private static void requireMayChange(Caller caller, Thing thing) {
        caller.grants().requireWritable(thing.namespace());
        caller.requireOwner(thing.owner(), "Thing");
    }

    private static Write replacement(Caller caller, Thing current, ThingDescription td, Account account) {
        NamespaceName namespace = caller.grants().placeOf(current);
        return namespace.equals(current.namespace())
                        && td.isSameAs(current.text(), current.registration().expires())
                ? Write.renew(current)
                : Write.replace(current, td, DocumentParser.diff(current, td, account), namespace, current.owner());
    }

    private static void requireId(ThingDescription td, ThingId id) {
        if (!td.id().equals(id)) {
            throw Refusal.invalidField(
                    "id", "is " + Refusal.quote(td.id().value()) + ", but the path names " + Refusal.quote(id.value()));
        }
    }
}
