package dev.wotdir.directory;

import dev.wotdir.Refusal;
import dev.wotdir.access.Audit;
import dev.wotdir.access.Caller;
import dev.wotdir.directory.WriteRequest.Stored;
import dev.wotdir.directory.feed.ChangeFeed;
import dev.wotdir.directory.namespace.Visibilities;
import dev.wotdir.memory.Account;
import dev.wotdir.runtime.Unis;
import dev.wotdir.store.cache.ThingCache;
import dev.wotdir.store.history.ExpiredReader;
import dev.wotdir.store.history.ExpiredReader.Revivable;
import dev.wotdir.store.write.GroupCommit;
import dev.wotdir.store.write.PreparedWrite;
import dev.wotdir.store.write.Write;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.Visibility;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;

/** The steps before and after a commit, which single writes and batches share. */
@Singleton
public class WriteSteps {
    private final ThingCache things;
    private final ExpiredReader expired;
    private final GroupCommit groupCommit;
    private final ChangeFeed feed;
    private final Visibilities visibilities;
    private final LongAdder revivals = new LongAdder();
    private volatile boolean lastReadFoundNothing;

    WriteSteps(
            ThingCache things,
            ExpiredReader expired,
            GroupCommit groupCommit,
            ChangeFeed feed,
            Visibilities visibilities) {
        this.things = things;
        this.expired = expired;
        this.groupCommit = groupCommit;
        this.feed = feed;
        this.visibilities = visibilities;
    }

    /**
     * What is probably stored, without a read: the cached Thing, or else nothing while writes keep finding nothing, as
     * they do when a fleet registers.
     */
    Optional<Stored> guess(WriteRequest request) {
        Optional<Thing> cached = things.peek(Visibility.ALL, request.id());
        return cached.isPresent() || (lastReadFoundNothing && !request.renewal())
                ? Optional.of(new Stored(cached, Optional.empty()))
                : Optional.empty();
    }

    Uni<Stored> read(WriteRequest request, Account account) {
        return things.find(Visibility.ALL, request.id())
                .invoke(live -> lastReadFoundNothing = live.isEmpty())
                .chain(live -> withExpired(request, live, account));
    }

    /** Reads for the first of some requests with distinct ids, at least one, and charges the account for it. */
    Uni<List<Stored>> readFirst(List<WriteRequest> requests, Account account) {
        List<ThingId> ids = requests.stream().map(WriteRequest::id).toList();
        return things.findFirst(Visibility.ALL, ids).chain(found -> {
            List<Stored> states = new ArrayList<>();
            found.forEach(live -> states.add(new Stored(live, Optional.empty())));
            account.take(states.stream().mapToLong(Stored::size).sum());
            List<Integer> missed = IntStream.range(0, found.size())
                    .filter(i -> found.get(i).isEmpty() && requests.get(i).renewal())
                    .boxed()
                    .toList();
            return Unis.forEach(
                            missed,
                            i -> withExpired(requests.get(i), Optional.empty(), account)
                                    .invoke(state -> states.set(i, state)))
                    .replaceWith(states);
        });
    }

    private Uni<Stored> withExpired(WriteRequest request, Optional<Thing> live, Account account) {
        if (live.isPresent() || !request.renewal()) {
            return Uni.createFrom().item(new Stored(live, Optional.empty()));
        }
        return expired.revivable(request.id(), account::take)
                .map(found -> new Stored(
                        found.filter(Revivable::live).map(Revivable::thing),
                        found.filter(last -> !last.live()).map(Revivable::thing)));
    }

    PreparedWrite decide(WriteRequest request, Stored stored, Account account) {
        return groupCommit.prepare(
                request.decide(stored, account), request.caller().subject());
    }

    /** Only a write that finds no Thing has to look whether its namespace exists; the commit checks for the others. */
    Uni<Throwable> explain(WriteRequest request, Throwable failure) {
        return Refusal.is(failure, Refusal.Reason.NOT_FOUND)
                ? visibilities
                        .requireNamedExists(request.caller())
                        .replaceWith(failure)
                        .onFailure()
                        .recoverWithItem(unknown -> unknown)
                : Uni.createFrom().item(failure);
    }

    /** Updates the cache, writes the audit line and wakes the subscribers. */
    Written committed(Caller caller, Write write, Thing thing) {
        things.written(write, thing);
        boolean newOwner =
                write.current().isPresent() && !write.current().get().owner().equals(thing.owner());
        String owner = newOwner ? " owner=" + Audit.quoted(thing.owner().orElseThrow()) : "";
        String action = write.action().name().toLowerCase(Locale.ROOT);
        Audit.record(
                caller, action, thing.id().value(), " revision=" + thing.revision() + owner + namespaceFields(write));
        if (write.action() == Write.Action.REVIVE) {
            revivals.increment();
        }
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

    public long revivals() {
        return revivals.sum();
    }
}
