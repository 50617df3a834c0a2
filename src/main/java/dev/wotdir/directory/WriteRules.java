package dev.wotdir.directory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.memory.Account;
import dev.wotdir.store.write.Write;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.Precondition;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.ThingDescription;
import jakarta.inject.Singleton;
import java.util.Optional;

/**
 * What each kind of write does, and who may ask for it, for single requests and batches alike. Each method parses its
 * text, so the caller first charges for that with {@link DocumentParser}.
 */
@Singleton
public class WriteRules {
    private final DocumentParser parser;

    WriteRules(DocumentParser parser) {
        this.parser = parser;
    }

    /** The checks that come before a document is looked at. */
    public static void requireWriter(Caller caller) {
        caller.require(Scope.WRITE);
        caller.grants().named().ifPresent(caller.grants()::requireWritable);
    }

    WriteRequest create(Caller caller, String text, ThingId ifAnonymous) {
        ThingDescription td = parser.describe(parser.parse(text), () -> ifAnonymous);
        return new WriteRequest(caller, td.id(), 0, Precondition.NONE, false, (current, account) -> {
            if (current.isPresent()) {
                String taken = "A Thing with the id " + Refusal.quote(td.id().value()) + " is already registered.";
                throw new Refusal(Refusal.Reason.CONFLICT, taken + " Use PUT /things/{id} or putThing to replace it.");
            }
            return creation(caller, td);
        });
    }

    /** @param named the id in the request's path, if any. With it, a TD without an id can replace an existing Thing. */
    WriteRequest put(Caller caller, Optional<ThingId> named, String text, Precondition precondition) {
        return put(caller, named, parser.parse(text), text.length(), precondition);
    }

    /** Like {@link #put}, but if neither the request nor the TD has an id, it creates an anonymous Thing. */
    public WriteRequest putOrCreate(Caller caller, Optional<ThingId> named, String text, Precondition precondition) {
        ObjectNode document = parser.parse(text);
        if (named.isEmpty() && !document.has("id")) {
            document.put("id", ThingId.random().value());
        }
        return put(caller, named, document, text.length(), precondition);
    }

    private WriteRequest put(
            Caller caller, Optional<ThingId> named, ObjectNode document, int size, Precondition precondition) {
        boolean anonymous = !document.has("id");
        ThingDescription td = parser.describe(document, () -> named.orElseThrow(WriteRules::noId));
        named.ifPresent(id -> requireId(td, id));
        return new WriteRequest(caller, td.id(), size, precondition, false, (current, account) -> {
            if (current.isEmpty() && anonymous) {
                throw noId();
            }
            // The caller's rights are checked before the condition. The dry run of an import relies on that.
            if (current.isEmpty()) {
                Write creation = creation(caller, td);
                precondition.check(current);
                return creation;
            }
            requireMayChange(caller, current.get());
            precondition.check(current);
            return replacement(caller, current.get(), td, account);
        });
    }

    /** An empty patch only renews the registration, unless it moves the Thing. */
    public WriteRequest patch(Caller caller, ThingId id, String text, Precondition precondition) {
        ObjectNode patch = parser.parse(text);
        return new WriteRequest(
                caller, parser.check(id), text.length(), precondition, patch.isEmpty(), (current, account) -> {
                    Thing thing = toChange(caller, id, current, precondition);
                    return patch.isEmpty() && caller.grants().selects(thing)
                            ? Write.renew(thing)
                            : replacement(caller, thing, parser.patch(thing, patch, account), account);
                });
    }

    /** If the caller names a namespace, a Thing in another one is not found. */
    public WriteRequest delete(Caller caller, ThingId id, Precondition precondition) {
        return new WriteRequest(
                caller,
                parser.check(id),
                0,
                precondition,
                false,
                (current, account) ->
                        Write.delete(toChange(caller, id, current.filter(caller.grants()::selects), precondition)));
    }

    private static Thing toChange(Caller caller, ThingId id, Optional<Thing> current, Precondition precondition) {
        Thing thing = current.orElseThrow(() -> Catalog.notFound(id));
        requireMayChange(caller, thing);
        precondition.check(current);
        return thing;
    }

    private static void requireMayChange(Caller caller, Thing thing) {
        caller.grants().requireWritable(thing.namespace());
        caller.requireOwner(thing.owner(), "Thing");
    }

    private static Write creation(Caller caller, ThingDescription td) {
        return Write.create(td, caller.grants().placeOfNew(), caller.subject());
    }

    private static Write replacement(Caller caller, Thing current, ThingDescription td, Account account) {
        NamespaceName namespace = caller.grants().placeOf(current);
        return namespace.equals(current.namespace())
                        && td.isSameAs(current.text(), current.registration().expires())
                ? Write.renew(current)
                : Write.replace(current, td, DocumentParser.diff(current, td, account), namespace, current.owner());
    }

    private static Refusal noId() {
        return Refusal.invalidField(Mistake.ROOT, "has no id; give it one, or create it by POST or createThing");
    }

    private static void requireId(ThingDescription td, ThingId id) {
        if (!td.id().equals(id)) {
            throw Refusal.invalidField(
                    "id", "is " + Refusal.quote(td.id().value()) + ", but the path names " + Refusal.quote(id.value()));
        }
    }
}
