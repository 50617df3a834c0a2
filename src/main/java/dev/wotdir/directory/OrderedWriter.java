package dev.wotdir.directory;

import dev.wotdir.Refusal;
import dev.wotdir.directory.WriteRequest.Stored;
import dev.wotdir.memory.Account;
import dev.wotdir.runtime.ConcurrencyLimit;
import dev.wotdir.runtime.Offload;
import dev.wotdir.runtime.Unis;
import dev.wotdir.store.write.CommitResult;
import dev.wotdir.store.write.GroupCommit;
import dev.wotdir.store.write.PreparedWrite;
import dev.wotdir.store.write.Write;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes several requests with the effect of one after another, in as few statements as their ids allow. */
@Singleton
public class OrderedWriter {
    /** Is told what has become of each request, once. */
    public interface Listener {
        void written(int index, Written written);

        void failed(int index, Throwable failure);
    }

    private final WriteSteps steps;
    private final GroupCommit groupCommit;
    private final PerThingQueue queue;

    /** One list is committed while the next is decided. More would only stand in the way of single writes. */
    private final ConcurrencyLimit committing = new ConcurrencyLimit(2);

    OrderedWriter(WriteSteps steps, GroupCommit groupCommit, PerThingQueue queue) {
        this.steps = steps;
        this.groupCommit = groupCommit;
        this.queue = queue;
    }

    /**
     * Fails if the database does; the requests that the listener has not heard of then may or may not be stored.
     *
     * @param account whatever is reserved here is released after each statement
     */
    public Uni<Void> write(List<WriteRequest> requests, Account account, Listener listener) {
        Run run = new Run(requests, account, listener);
        List<ThingId> ids = requests.stream().map(WriteRequest::id).distinct().toList();
        return queue.run(ids, () -> Unis.repeatWhileTrue(run::step));
    }

    /** A request's write, or else why it has none. */
    private record Decided(Optional<PreparedWrite> write, Optional<Throwable> failure) {}

    private final class Run {
        private final List<WriteRequest> requests;
        private final Account account;
        private final Listener listener;
        private final long reserved;
        private int next;
        private int attempts;

        /** The requests before this index are written one at a time, to find the one that has failed a statement. */
        private int singlyUntil;

        Run(List<WriteRequest> requests, Account account, Listener listener) {
            this.requests = requests;
            this.account = account;
            this.listener = listener;
            this.reserved = account.held();
        }

        /** Returns whether there are more. */
        Uni<Boolean> step() {
            if (next == requests.size()) {
                return Uni.createFrom().item(false);
            }
            account.resize(reserved);
            List<WriteRequest> distinct = untilRepeatedId();
            return steps.readFirst(distinct, account)
                    .chain(states -> Offload.of(sizeOf(distinct, states), () -> decide(distinct, states)))
                    .chain(decided -> commit(decided).chain(results -> report(decided, results)))
                    .onFailure(failure -> !(failure instanceof Refusal))
                    .recoverWithItem(failure -> isolate(distinct.size(), failure))
                    .replaceWith(true);
        }

        /** A request has to see what an earlier one has done to its Thing. */
        private List<WriteRequest> untilRepeatedId() {
            Set<ThingId> ids = new HashSet<>();
            return requests.subList(next, next < singlyUntil ? next + 1 : requests.size()).stream()
                    .takeWhile(request -> ids.add(request.id()))
                    .toList();
        }

        /** A renewal does not look at the Thing's text. */
        private static long sizeOf(List<WriteRequest> distinct, List<Stored> states) {
            return IntStream.range(0, states.size())
                    .filter(i -> !distinct.get(i).renewal()
                            || states.get(i)
                                    .live()
                                    .filter(distinct.get(i).caller().grants()::selects)
                                    .isEmpty())
                    .mapToLong(i -> distinct.get(i).size() + states.get(i).size())
                    .sum();
        }

        private List<Decided> decide(List<WriteRequest> distinct, List<Stored> states) {
            List<Decided> decided = new ArrayList<>();
            for (Stored stored : states) {
                try {
                    PreparedWrite write = steps.decide(distinct.get(decided.size()), stored, account);
                    decided.add(new Decided(Optional.of(write), Optional.empty()));
                } catch (Refusal refusal) {
                    if (Account.isRefusal(refusal) && !decided.isEmpty()) {
                        break; // it may fit once the earlier ones are written
                    }
                    decided.add(new Decided(Optional.empty(), Optional.of(refusal)));
                }
            }
            return decided;
        }

        private Uni<List<CommitResult>> commit(List<Decided> decided) {
            List<PreparedWrite> writes =
                    decided.stream().flatMap(each -> each.write().stream()).toList();
            return writes.isEmpty()
                    ? Uni.createFrom().item(List.of())
                    : committing.run(Runnable::run, () -> groupCommit.commit(writes));
        }

        /** Stops at a stale write. That request and the later ones are decided again. */
        private Uni<Void> report(List<Decided> decided, List<CommitResult> results) {
            Iterator<CommitResult> result = results.iterator();
            Map<Integer, Throwable> failures = new LinkedHashMap<>();
            for (Decided each : decided) {
                CommitResult outcome = each.write().isPresent() ? result.next() : null;
                if (outcome instanceof CommitResult.Applied applied) {
                    Write write = each.write().orElseThrow().write();
                    listener.written(next, steps.committed(requests.get(next).caller(), write, applied.thing()));
                } else if (outcome instanceof CommitResult.Refused refused) {
                    failures.put(next, refused.refusal());
                } else if (outcome == null) {
                    failures.put(next, each.failure().orElseThrow());
                } else {
                    if (++attempts > ThingWriter.MAX_ATTEMPTS) {
                        failures.put(advance(), ThingWriter.changingTooQuickly());
                    }
                    break;
                }
                advance();
            }
            return Unis.forEach(
                    failures.entrySet(),
                    failed -> steps.explain(requests.get(failed.getKey()), failed.getValue())
                            .invoke(failure -> listener.failed(failed.getKey(), failure)));
        }

        private int advance() {
            attempts = 0;
            return next++;
        }

        private @Nullable Void isolate(int count, Throwable failure) {
            if (count == 1) {
                listener.failed(advance(), failure);
            } else {
                singlyUntil = next + count;
            }
            return null;
        }
    }
}
