package dev.wotdir.directory;

import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.store.Thing;
import dev.wotdir.store.Write;
import dev.wotdir.td.Encodings;
import dev.wotdir.td.Json;
import dev.wotdir.td.ThingDescription;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** Reads and changes the owner of a Thing, for admins. */
@Singleton
public class Owners {
    private static final int LONGEST_OWNER = 1024;

    private final Catalog catalog;
    private final Documents documents;
    private final Writer writer;
    private final MemoryBudget memory;

    Owners(Catalog catalog, Documents documents, Writer writer, MemoryBudget memory) {
        this.memory = memory;
        this.catalog = catalog;
        this.documents = documents;
        this.writer = writer;
    }

    /** Empty for a Thing that was registered while authentication was off. */
    public Uni<Optional<String>> of(Caller caller, ThingId id) {
        caller.require(Scope.ADMIN);
        return catalog.get(caller, id).map(Thing::owner);
    }

    /** Creates a new revision, so that a concurrent write by the old owner fails its ownership check on retry. */
    public Uni<Written> handOver(Caller caller, ThingId id, String owner) {
        caller.require(Scope.ADMIN);
        if (owner.isEmpty()
                || owner.length() > LONGEST_OWNER
                || Encodings.unstorable(owner).isPresent()) {
            throw Refusal.invalid(List.of(
                    new Mistake("owner", "must be a token's subject, of 1 to " + LONGEST_OWNER + " characters")));
        }
        return memory.with(
                caller.share(),
                account -> writer.write(caller, documents.check(id), 0, account, current -> {
                    Thing thing = current.orElseThrow(() -> Catalog.notFound(id));
                    ThingDescription same = Documents.merge(thing, Json.object(), account);
                    return new Write.Replace(thing, same, Documents.diff(thing, same, account), Optional.of(owner));
                }));
    }
}
