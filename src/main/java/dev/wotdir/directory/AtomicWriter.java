package dev.wotdir.directory;

import dev.wotdir.Refusal;
import dev.wotdir.directory.WriteRequest.Stored;
import dev.wotdir.memory.Account;
import dev.wotdir.runtime.ConcurrencyLimit;
import dev.wotdir.runtime.Offload;
import dev.wotdir.runtime.Unis;
import dev.wotdir.store.ReadBarrier;
import dev.wotdir.store.write.CommitResult;
import dev.wotdir.store.write.GroupCommit;
import dev.wotdir.store.write.PreparedWrite;
import dev.wotdir.store.write.Write;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Thing;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;

/** Writes several requests in one statement: all of them, with the effect of one after another, or none. */
@Singleton
public class AtomicWriter {
    /** Fewer than for a single write, since each attempt holds the lock on head for the whole batch. */
    private static final int MAX_ATTEMPTS = 20;

    private final WriteSteps steps;
    private final GroupCommit groupCommit;
    private final PerThingQueue queue;
    private final ReadBarrier barrier;

    /** So that other writers get the lock on head between two such statements. */
    private final ConcurrencyLimit committing = new ConcurrencyLimit(1);

    AtomicWriter(WriteSteps steps, GroupCommit groupCommit, PerThingQueue queue, ReadBarrier barrier) {
        this.steps = steps;
        this.groupCommit = groupCommit;
        this.queue = queue;
        this.barrier = barrier;
    }

    /** The {@link Refusal} of a request has its index. */
    public Uni<List<Written>> write(List<WriteRequest> requests, Account account) {
        if (requests.isEmpty()) {
            return Uni.createFrom().item(List.of());
        }
        List<ThingId> ids = requests.stream().map(WriteRequest::id).distinct().toList();
        return queue.run(ids, () -> attempt(requests, account, account.held(), 1));
    }

    /** Fails as {@link #write} would before it commits, and writes nothing. */
    public Uni<Void> check(List<WriteRequest> requests, Account account) {
        return decide(requests, account).replaceWithVoid();
    }

    /** @param expectsPending the indexes of the requests whose precondition only the commit can check */
    private record Plan(List<PreparedWrite> writes, Set<Integer> expectsPending) {}

    private Uni<List<Written>> attempt(List<WriteRequest> requests, Account account, long reserved, int attempt) {
        account.resize(reserved);
        return decide(requests, account)
                .chain(plan -> committing
                        .run(Runnable::run, () -> groupCommit.commitAtomically(plan.writes()))
                        .chain(results -> {
                            if (results.get(0) instanceof CommitResult.Applied) {
                                return Uni.createFrom().item(committed(requests, plan, results));
                            }
                            throwUnlessWorthRetrying(plan, results, attempt);
                            return attempt(requests, account, reserved, attempt + 1);
                        }));
    }

    private Uni<Plan> decide(List<WriteRequest> requests, Account account) {
        Map<ThingId, Stored> states = new HashMap<>();
        Uni<Plan> plan = read(requests, states, account)
                .chain(barrier::head)
                .chain(head -> Offload.of(Long.MAX_VALUE, () -> plan(requests, states, head.now(), account)));
        return plan.onFailure(Refusal.class).recoverWithUni(refusal -> explain(requests, refusal));
    }

    private Uni<Plan> explain(List<WriteRequest> requests, Refusal refusal) {
        if (refusal.index().isEmpty()) {
            return Uni.createFrom().failure(refusal);
        }
        int index = refusal.index().getAsInt();
        return steps.explain(requests.get(index), refusal)
                .chain(failure ->
                        Uni.createFrom().failure(failure instanceof Refusal other ? other.at(index) : failure));
    }

    /** Only the first request for an id meets what is stored. */
    private Uni<Void> read(List<WriteRequest> requests, Map<ThingId, Stored> states, Account account) {
        Set<ThingId> ids = new HashSet<>();
        List<WriteRequest> first =
                requests.stream().filter(request -> ids.add(request.id())).toList();
        return Unis.repeatWhileTrue(() -> states.size() == first.size()
                ? Uni.createFrom().item(false)
                : steps.readFirst(first.subList(states.size(), first.size()), account)
                        .map(found -> {
                            found.forEach(
                                    state -> states.put(first.get(states.size()).id(), state));
                            return true;
                        }));
    }

    private Plan plan(List<WriteRequest> requests, Map<ThingId, Stored> states, Instant now, Account account) {
        Plan plan = new Plan(new ArrayList<>(), new HashSet<>());
        for (WriteRequest request : requests) {
            int index = plan.writes().size();
            Stored stored = Objects.requireNonNull(states.get(request.id()));
            Optional<Thing> pending = stored.live().filter(thing -> thing.revision() == Write.PENDING);
            OptionalLong required = request.precondition().requiredRevision();
            if (pending.isPresent() && required.isPresent()) {
                // Its revision is not known yet. Decide as if it were the required one, which the commit then expects.
                stored = new Stored(pending.map(thing -> thing.atRevision(required.getAsLong())), Optional.empty());
                plan.expectsPending().add(index);
            }
            try {
                plan.writes().add(steps.decide(request, stored, account));
            } catch (Refusal refusal) {
                throw refusal.at(index);
            }
            states.put(request.id(), new Stored(plan.writes().get(index).write().pendingState(now), Optional.empty()));
        }
        return plan;
    }

    private static void throwUnlessWorthRetrying(Plan plan, List<CommitResult> results, int attempt) {
        for (int index = 0; index < results.size(); index++) {
            CommitResult result = results.get(index);
            if (result instanceof CommitResult.Refused refused) {
                throw refused.refusal().at(index);
            }
            if (result instanceof CommitResult.Stale && plan.expectsPending().contains(index)) {
                String detail = "An earlier operation of this batch has changed the Thing's revision.";
                throw new Refusal(Refusal.Reason.PRECONDITION_FAILED, detail).at(index);
            }
            if (result instanceof CommitResult.Stale && attempt == MAX_ATTEMPTS) {
                throw ThingWriter.changingTooQuickly().at(index);
            }
        }
    }

    private List<Written> committed(List<WriteRequest> requests, Plan plan, List<CommitResult> results) {
        return IntStream.range(0, requests.size())
                .mapToObj(i -> steps.committed(
                        requests.get(i).caller(),
                        plan.writes().get(i).write(),
                        ((CommitResult.Applied) results.get(i)).thing()))
                .toList();
    }
}
