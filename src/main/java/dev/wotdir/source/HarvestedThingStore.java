package dev.wotdir.source;

import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Grants;
import dev.wotdir.access.Scope;
import dev.wotdir.directory.Registrar;
import dev.wotdir.directory.Written;
import dev.wotdir.runtime.Unis;
import dev.wotdir.store.Database;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Precondition;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The Things that sources have registered. Each source is their owner, so it can overwrite nobody else's. */
@Singleton
public class HarvestedThingStore {
    private static final Precondition MUST_EXIST =
            new Precondition(Optional.of(Precondition.Revisions.of(List.of("*"))), Optional.empty());

    private final Database database;
    private final Registrar registrar;

    HarvestedThingStore(Database database, Registrar registrar) {
        this.database = database;
        this.registrar = registrar;
    }

    /** It may write everywhere, so that it still finds a Thing of its own that an admin has moved. */
    private static Caller.Known ownerFor(SourceEntity source) {
        return new Caller.Known("source:" + source.id(), Set.of(Scope.WRITE), Grants.ALL, Instant.MAX);
    }

    /** A new Thing goes to the source's namespace, and one that exists stays where it is. */
    public Uni<Written> put(SourceEntity source, ThingId id, String td) {
        Caller.Known owner = ownerFor(source);
        Caller confined = new Caller.Known(owner.name(), owner.scopes(), Grants.to(source.namespace()), owner.until());
        return registrar
                .put(confined, Optional.of(id), td, Precondition.NONE)
                .onFailure(failure -> Refusal.is(failure, Refusal.Reason.CONFLICT))
                .recoverWithUni(() -> registrar.put(owner, Optional.of(id), td, MUST_EXIST));
    }

    public Uni<List<ThingId>> ids(SourceEntity source) {
        String sql = "SELECT id FROM thing WHERE owner = $1 AND owner LIKE 'source:%'"; // the partial index's condition
        return database.read(sql, Tuple.of(ownerFor(source).name()))
                .map(rows ->
                        rows.stream().map(row -> new ThingId(row.getString(0))).toList());
    }

    /** Deletes a Thing if it exists and belongs to the source. */
    public Uni<Void> delete(SourceEntity source, ThingId id) {
        Uni<Written> deleted =
                Uni.createFrom().deferred(() -> registrar.delete(ownerFor(source), id, Precondition.NONE));
        return deleted.replaceWithVoid().onFailure(Refusal::isPermanent).recoverWithNull();
    }

    public Uni<Void> deleteAll(SourceEntity source) {
        return ids(source).chain(ids -> Unis.forEach(ids, 64, id -> delete(source, id)));
    }
}
