package dev.wotdir.api.graphql.engine;

import dev.wotdir.api.graphql.model.ThingType;
import dev.wotdir.directory.Catalog;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.thing.page.Page;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Finds Things by ids, for one operation. All that its running task asks for is read with one query. */
final class ThingLookups {
    private final Operation operation;
    private final Function<Set<ThingId>, Condition> condition;
    private final Function<Thing, Set<ThingId>> foundBy;
    private final Map<ThingId, CompletableFuture<List<ThingType>>> results = new HashMap<>();
    private Map<ThingId, CompletableFuture<List<ThingType>>> wanted = new HashMap<>();

    /**
     * @param condition keeps the Things that any of some ids finds
     * @param foundBy the ids that find a Thing
     */
    ThingLookups(
            Operation operation, Function<Set<ThingId>, Condition> condition, Function<Thing, Set<ThingId>> foundBy) {
        this.operation = operation;
        this.condition = condition;
        this.foundBy = foundBy;
    }

    Uni<List<ThingType>> find(ThingId id, Catalog catalog) {
        return Uni.createFrom().completionStage(results.computeIfAbsent(id, any -> {
            if (wanted.isEmpty()) {
                operation.execute(() -> readWanted(catalog));
            }
            return wanted.computeIfAbsent(id, same -> new CompletableFuture<>());
        }));
    }

    void clear() {
        results.clear();
    }

    private void readWanted(Catalog catalog) {
        Map<ThingId, CompletableFuture<List<ThingType>>> waiting = wanted;
        wanted = new HashMap<>();
        Page page = Page.all(condition.apply(waiting.keySet()));
        Uni.createFrom()
                .deferred(() -> catalog.list(operation.caller(), page))
                .chain(operation::load)
                .emitOn(operation)
                .map(things -> byId(things, waiting.keySet()))
                .subscribe()
                .with(
                        found -> waiting.forEach((id, result) -> result.complete(found.getOrDefault(id, List.of()))),
                        failure -> waiting.values().forEach(result -> result.completeExceptionally(failure)));
    }

    private Map<ThingId, List<ThingType>> byId(List<Thing> things, Set<ThingId> ids) {
        Map<ThingId, List<ThingType>> found = new HashMap<>();
        for (Thing thing : things) {
            ThingType shown = operation.typeOf(thing);
            foundBy.apply(thing).stream()
                    .filter(ids::contains)
                    .forEach(id -> found.computeIfAbsent(id, first -> new ArrayList<>())
                            .add(shown));
        }
        return found;
    }
}
