package dev.wotdir.directory;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.List;

import dev.wotdir.Refusal;
import dev.wotdir.store.GroupCommit;
import dev.wotdir.store.Thing;
import dev.wotdir.store.ThingReader;
import dev.wotdir.store.Write;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** Makes read, decide and write atomic: if another replica wrote in between, it decides again. */
@Singleton
class Writer {
    private static final int MOST_ATTEMPTS = 200;

    private final ThingReader reader;
    private final GroupCommit groupCommit;
    private final ChangeFeed feed;
    private final Turns turns;

    Writer(ThingReader reader, GroupCommit groupCommit, ChangeFeed feed, Vertx vertx) {
        this.reader = reader;
        this.groupCommit = groupCommit;
        this.feed = feed;
        this.turns = new Turns(vertx);
    }

    /**
     * @param size of the caller's document
     * @param decide gets the Thing as it is now, may run more than once, and throws a {@link Refusal} to do nothing
     */
    Uni<Written> write(Caller caller, ThingId id, int size, Function<Optional<Thing>, Write> decide) {
        return turns.take(id, () -> attempt(caller, id, size, decide, 1));
    }

    Uni<List<Thing>> createAll(Caller caller, List<Write.Create> creations) {
        return groupCommit.commitTogether(creations).map(result -> {
            List<Thing> things = result.orElseThrow(() -> new Refusal(Refusal.Reason.CONFLICT, "One of the ids is already registered, so nothing was: "
                    + creations.stream().limit(5).map(creation -> Refusal.quote(creation.id().value())).collect(Collectors.joining(", ")) + "."));
            IntStream.range(0, things.size()).forEach(i -> committed(caller, creations.get(i), things.get(i)));
            return things;
        });
    }

    private Uni<Written> attempt(
            Caller caller, ThingId id, int size, Function<Optional<Thing>, Write> decide, int attempt) {
        if (attempt > MOST_ATTEMPTS) {
            throw new Refusal(Refusal.Reason.UNAVAILABLE, "The Thing is changing too quickly; nothing was written.");
        }
        return reader.find(id)
                .chain(current -> Workload.of(
                        size + current.map(thing -> thing.text().utf8().length).orElse(0), () -> decide.apply(current)))
                .chain(write -> groupCommit
                        .commit(write)
                        .chain(result -> result.isPresent()
                                ? Uni.createFrom().item(committed(caller, write, result.get()))
                                : attempt(caller, id, size, decide, attempt + 1)));
    }

    private Written committed(Caller caller, Write write, Thing thing) {
        boolean handedOver =
                write instanceof Write.Edit edit && !edit.current().owner().equals(thing.owner());
        Audit.record(
                caller,
                write.getClass().getSimpleName().toLowerCase(Locale.ROOT),
                thing.id().value(),
                " revision=" + thing.revision()
                        + (handedOver ? " owner=" + Audit.quoted(thing.owner().orElseThrow()) : ""));
        if (!(write instanceof Write.Renew)) {
            feed.wake();
        }
        return new Written(thing, write instanceof Write.Create);
    }
}
