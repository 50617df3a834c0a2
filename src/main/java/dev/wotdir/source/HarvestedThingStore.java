package dev.wotdir.source;

import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Grants;
import dev.wotdir.access.Scope;
import dev.wotdir.directory.batch.BatchOperation;
import dev.wotdir.directory.batch.BatchParser;
import dev.wotdir.directory.batch.BatchResult;
import dev.wotdir.directory.batch.Batches;
import dev.wotdir.store.Database;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Precondition;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** The Things that sources have registered. Each source is their owner, so it can overwrite nobody else's. */
@Singleton
public class HarvestedThingStore {
    private static final BatchOperation.Options MUST_EXIST =
            new BatchOperation.Options(Precondition.ifRevision(Optional.of("*")), Optional.empty());

    private final Database database;
    private final Batches batches;

    HarvestedThingStore(Database database, Batches batches) {
        this.database = database;
        this.batches = batches;
    }

    /** It may write everywhere, so that it still finds a Thing of its own that an admin has moved. */
    private static Caller.Known ownerFor(SourceEntity source) {
        return new Caller.Known("source:" + source.id(), Set.of(Scope.WRITE), Grants.ALL, Instant.MAX);
    }

    /**
     * Registers TDs with distinct ids as one batch, and returns a result for each. A new Thing goes to the source's
     * namespace, and one that exists stays where it is.
     */
    public Uni<List<BatchResult>> put(SourceEntity source, List<ThingId> ids, List<String> tds) {
        Caller.Known owner = ownerFor(source);
        Caller confined = new Caller.Known(owner.name(), owner.scopes(), Grants.to(source.namespace()), owner.until());
        BiFunction<Integer, BatchOperation.Options, BatchOperation> put =
                (i, options) -> new BatchOperation.Put(Optional.of(ids.get(i)), tds.get(i), options);
        List<BatchOperation> all = IntStream.range(0, ids.size())
                .mapToObj(i -> put.apply(i, BatchOperation.Options.NONE))
                .toList();
        return batches.inOrder(confined, all).chain(first -> {
            List<Integer> elsewhere = IntStream.range(0, tds.size())
                    .filter(i -> first.get(i) instanceof BatchResult.Failed failed
                            && Refusal.is(failed.failure(), Refusal.Reason.CONFLICT))
                    .boxed()
                    .toList();
            return batches.inOrder(
                            owner,
                            elsewhere.stream()
                                    .map(i -> put.apply(i, MUST_EXIST))
                                    .toList())
                    .map(second -> {
                        List<BatchResult> results = new ArrayList<>(first);
                        IntStream.range(0, second.size()).forEach(i -> results.set(elsewhere.get(i), second.get(i)));
                        return results;
                    });
        });
    }

    public Uni<List<ThingId>> ids(SourceEntity source) {
        String sql = "SELECT id FROM thing WHERE owner = $1 AND owner LIKE 'source:%'"; // the partial index's condition
        return database.read(sql, Tuple.of(ownerFor(source).name()))
                .map(rows ->
                        rows.stream().map(row -> new ThingId(row.getString(0))).toList());
    }

    /** Deletes those of some Things that exist and belong to the source. */
    public Uni<Void> delete(SourceEntity source, List<ThingId> ids) {
        Multi<List<BatchOperation>> parts = Multi.createFrom()
                .iterable(ids)
                .<BatchOperation>map(id -> new BatchOperation.Delete(id, BatchOperation.Options.NONE))
                .group()
                .intoLists()
                .of(BatchParser.MAX_OPERATIONS);
        return parts.call(part -> batches.inOrder(ownerFor(source), part)
                        .invoke(results -> results.forEach(HarvestedThingStore::permanentRefusal)))
                .onItem()
                .ignoreAsUni();
    }

    /** Why an operation was refused, if it was. Throws if this directory itself has failed. */
    public static Optional<Refusal> permanentRefusal(BatchResult result) {
        if (!(result instanceof BatchResult.Failed failed)) {
            return Optional.empty();
        }
        if (!Refusal.isPermanent(failed.failure())) {
            throw failed.failure() instanceof Refusal unavailable
                    ? unavailable
                    : new IllegalStateException(failed.failure());
        }
        return Optional.of((Refusal) failed.failure());
    }

    public Uni<Void> deleteAll(SourceEntity source) {
        return ids(source).chain(ids -> delete(source, ids));
    }
}
