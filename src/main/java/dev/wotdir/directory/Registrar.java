package dev.wotdir.directory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.store.write.Write;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Precondition;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.ThingDescription;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Registers, changes and removes Things. A write is acknowledged once it is durable, together with its event. */
@Singleton
public class Registrar {
    private final DocumentParser parser;
    private final ThingWriter writer;
    private final MemoryBudget memory;

    Registrar(DocumentParser parser, ThingWriter writer, MemoryBudget memory) {
        this.memory = memory;
        this.parser = parser;
        this.writer = writer;
    }

    /** Registers a new Thing under the id in its TD, or under {@code ifAnonymous} if the TD has none. */
    public Uni<Written> create(Caller caller, String td, ThingId ifAnonymous) {
        caller.require(Scope.WRITE);
        return memory.with(
                caller.share(),
                account -> parser.storing(td, account, () -> parser.describe(parser.parse(td), () -> ifAnonymous))
                        .chain(valid -> writer.write(caller, valid.id(), 0, account, current -> {
                            if (current.isPresent()) {
                                throw new Refusal(
                                        Refusal.Reason.CONFLICT,
                                        "A Thing with the id "
                                                + Refusal.quote(valid.id().value())
                                                + " is already registered. Use PUT /things/{id} or putThing to replace it.");
                            }
                            return Write.create(valid, caller.subject());
                        })));
    }

    /**
     * Registers or replaces a Thing.
     *
     * @param named the id in the request's path, if any. With it, a TD without an id can replace an existing Thing.
     */
    public Uni<Written> put(Caller caller, Optional<ThingId> named, String td, Precondition precondition) {
        caller.require(Scope.WRITE);
        return memory.with(
                caller.share(),
                account -> parser.storing(td, account, () -> read(td, named))
                        .chain(sent -> writer.write(caller, sent.td().id(), td.length(), account, current -> {
                            if (current.isEmpty() && sent.anonymous()) {
                                throw noId();
                            }
                            current.ifPresent(thing -> caller.requireOwner(thing.owner(), "Thing"));
                            precondition.check(current);
                            return current.isPresent()
                                    ? replacement(current.get(), sent.td(), account)
                                    : Write.create(sent.td(), caller.subject());
                        })));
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
        caller.require(Scope.WRITE);
        return memory.with(
                caller.share(),
                account -> Multi.createFrom()
                        .iterable(tds)
                        .onItem()
                        .transformToUniAndConcatenate(td -> parser.storing(
                                td,
                                account,
                                () -> Write.create(
                                        parser.describe(parser.parse(td), ThingId::random), caller.subject())))
                        .collect()
                        .asList()
                        .chain(creations -> writer.createAll(caller, creations)));
    }

    private static Refusal noId() {
        return Refusal.invalidField(Mistake.ROOT, "has no id; give it one, or create it by POST or createThing");
    }

    /** Applies a merge patch atomically; an empty patch only renews the registration. */
    public Uni<Written> patch(Caller caller, ThingId id, String patch, Precondition precondition) {
        caller.require(Scope.WRITE);
        return memory.with(
                caller.share(),
                account -> parser.storing(patch, account, () -> parser.parse(patch))
                        .chain(members -> edit(caller, id, patch.length(), precondition, account, current -> {
                            if (members.isEmpty()) {
                                return Write.renew(current);
                            }
                            return replacement(current, parser.patch(current, members, account), account);
                        })));
    }

    public Uni<Written> delete(Caller caller, ThingId id, Precondition precondition) {
        caller.require(Scope.WRITE);
        return memory.with(caller.share(), account -> edit(caller, id, 0, precondition, account, Write::delete));
    }

    private Uni<Written> edit(
            Caller caller,
            ThingId id,
            int size,
            Precondition precondition,
            Account account,
            Function<Thing, Write> decide) {
        return writer.write(caller, parser.check(id), size, account, current -> {
            Thing thing = current.orElseThrow(() -> Catalog.notFound(id));
            caller.requireOwner(thing.owner(), "Thing");
            precondition.check(current);
            return decide.apply(thing);
        });
    }

    private static Write replacement(Thing current, ThingDescription td, Account account) {
        return td.repeats(current.text(), current.registration().expires())
                ? Write.renew(current)
                : Write.replace(current, td, DocumentParser.diff(current, td, account), current.owner());
    }

    private static void requireId(ThingDescription td, ThingId id) {
        if (!td.id().equals(id)) {
            throw Refusal.invalidField(
                    "id", "is " + Refusal.quote(td.id().value()) + ", but the path names " + Refusal.quote(id.value()));
        }
    }
}
