package dev.wotdir.directory;

import dev.wotdir.Refusal;
import dev.wotdir.access.Audit;
import dev.wotdir.access.Caller;
import dev.wotdir.directory.feed.ChangeFeed;
import dev.wotdir.memory.Account;
import dev.wotdir.runtime.Offload;
import dev.wotdir.store.cache.ThingCache;
import dev.wotdir.store.write.GroupCommit;
import dev.wotdir.store.write.Write;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.Visibility;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes read, decide and write atomic: if another replica wrote in between, it reads and decides again. */
@Singleton
record ThingWriter(ThingCache things, GroupCommit groupCommit, ChangeFeed feed, PerThingQueue queue) {
    private static final int MAX_ATTEMPTS = 200;
    private static final Uni<Optional<Written>> NOT_WRITTEN = Uni.createFrom().item(Optional.empty());

    /** One call of {@link #write}, which may take several attempts. */
    private record Request(Caller caller, ThingId id, Function<Optional<Thing>, Uni<Write>> decide) {}

    /**
     * @param size of the caller's document
     * @param account whatever {@code decision} reserves here is released before it runs again
     * @param decision gets the current Thing, if the caller may know of it, and returns the write or throws a
     *     {@link Refusal}. It may run many times.
     */
    Uni<Written> write(
            Caller caller, ThingId id, int size, Account account, Function<Optional<Thing>, Write> decision) {
        long reserved = account.held();
        Request request = new Request(caller, id, current -> {
            Optional<Thing> known = current.filter(caller.grants()::knowsOf);
            int stored = known.map(thing -> thing.text().utf8().length).orElse(0);
            account.resize(reserved + stored);
            return Offload.of(size + stored, () -> {
                Write write = decision.apply(known);
                if (current.isPresent() && known.isEmpty()) {
                    // Ids are unique in the whole directory. This is all that a caller learns of a hidden Thing.
                    throw new Refusal(Refusal.Reason.CONFLICT, "The id " + Refusal.quote(id.value()) + " is taken.");
                }
                return write;
            });
        });
        return queue.run(id, () -> tryCachedState(request).chain(result -> untilWritten(request, result, 1)));
    }

    /** Tries the cached Thing first, to save a read. It may be stale, so a refusal is ignored and checked again. */
    private Uni<Optional<Written>> tryCachedState(Request request) {
        Optional<Thing> cached = things.peek(Visibility.ALL, request.id());
        if (cached.isEmpty()) {
            return NOT_WRITTEN;
        }
        Uni<Write> decided =
                request.decide().apply(cached).onFailure(Refusal.class).recoverWithNull();
        return decided.chain(write -> write == null ? NOT_WRITTEN : commit(request.caller(), write));
    }

    private Uni<Written> untilWritten(Request request, Optional<Written> previous, int attempt) {
        if (previous.isPresent()) {
            return Uni.createFrom().item(previous.get());
        }
        if (attempt > MAX_ATTEMPTS) {
            throw Refusal.unavailable("The Thing is changing too quickly; nothing was written.");
        }
        return things.find(Visibility.ALL, request.id())
                .chain(request.decide()::apply)
                .chain(write -> commit(request.caller(), write))
                .chain(result -> untilWritten(request, result, attempt + 1));
    }

    private Uni<Optional<Written>> commit(Caller caller, Write write) {
        return groupCommit.commit(write).map(result -> result.map(thing -> committed(caller, write, thing)));
    }

    Uni<List<Thing>> createAll(Caller caller, List<Write> creations) {
        return groupCommit.commitTogether(creations).map(result -> {
            List<Thing> created = result.orElseThrow(() -> idTaken(creations));
            IntStream.range(0, created.size()).forEach(i -> committed(caller, creations.get(i), created.get(i)));
            return created;
        });
    }

    private static Refusal idTaken(List<Write> creations) {
        String ids = creations.stream()
                .limit(5)
                .map(creation -> Refusal.quote(creation.id().value()))
                .collect(Collectors.joining(", "));
        return new Refusal(
                Refusal.Reason.CONFLICT, "One of the ids is already registered, so nothing was: " + ids + ".");
    }

    private Written committed(Caller caller, Write write, Thing thing) {
        things.written(write, thing);
        boolean newOwner =
                write.current().isPresent() && !write.current().get().owner().equals(thing.owner());
        String owner = newOwner ? " owner=" + Audit.quoted(thing.owner().orElseThrow()) : "";
        String action = write.action().name().toLowerCase(Locale.ROOT);
        Audit.record(
                caller, action, thing.id().value(), " revision=" + thing.revision() + owner + namespaceFields(write));
        if (write.action() != Write.Action.RENEW) {
            feed.wake();
        }
        return new Written(thing, write.action() == Write.Action.CREATE);
    }

    private static String namespaceFields(Write write) {
        NamespaceName before = write.current().map(Thing::namespace).orElse(write.namespace());
        return before.equals(write.namespace())
                ? Audit.namespace(before)
                : " namespace=" + write.namespace() + " from=" + before;
    }
}
