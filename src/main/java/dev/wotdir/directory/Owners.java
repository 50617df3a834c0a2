package dev.wotdir.directory;

import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.bytes.Encodings;
import dev.wotdir.json.Json;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.store.write.Write;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Precondition;
import dev.wotdir.thing.StoredText;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.ThingDescription;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Reads and changes the owner of a Thing, for admins. */
@Singleton
public class Owners {
    private static final int MAX_OWNER_LENGTH = 1024;

    private final Catalog catalog;
    private final DocumentParser parser;
    private final ThingWriter writer;
    private final MemoryBudget memory;

    Owners(Catalog catalog, DocumentParser parser, ThingWriter writer, MemoryBudget memory) {
        this.memory = memory;
        this.catalog = catalog;
        this.parser = parser;
        this.writer = writer;
    }

    /** Empty for a Thing that was registered while authentication was off. */
    public Uni<Optional<String>> of(Caller caller, ThingId id) {
        caller.require(Scope.ADMIN);
        return catalog.get(caller, id).map(Thing::owner);
    }

    /** Creates a new revision, so that a concurrent write by the old owner fails its ownership check on retry. */
    public Uni<Written> transfer(Caller caller, ThingId id, String owner) {
        caller.require(Scope.ADMIN);
        if (owner.isEmpty()
                || owner.length() > MAX_OWNER_LENGTH
                || Encodings.unstorable(owner).isPresent()) {
            throw Refusal.invalidField(
                    "owner", "must be a token's subject, of 1 to " + MAX_OWNER_LENGTH + " characters");
        }
        WriteRequest request =
                new WriteRequest(caller, parser.check(id), 0, Precondition.NONE, false, (current, account) -> {
                    Thing thing = current.filter(caller.grants()::selects).orElseThrow(() -> Catalog.notFound(id));
                    ThingDescription same = DocumentParser.merge(thing, Json.object(), account);
                    StoredText diff = DocumentParser.diff(thing, same, account);
                    return Write.replace(thing, same, diff, thing.namespace(), Optional.of(owner));
                });
        return memory.with(caller.share(), account -> writer.write(request, account));
    }
}
