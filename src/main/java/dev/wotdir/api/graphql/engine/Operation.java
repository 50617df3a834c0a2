package dev.wotdir.api.graphql.engine;

import dev.wotdir.access.Caller;
import dev.wotdir.api.graphql.model.JsonText;
import dev.wotdir.api.graphql.model.ThingType;
import dev.wotdir.directory.Catalog;
import dev.wotdir.directory.Listing;
import dev.wotdir.directory.feed.Watch;
import dev.wotdir.memory.Account;
import dev.wotdir.runtime.Workers;
import dev.wotdir.search.QueryBudget;
import dev.wotdir.search.QueryResult;
import dev.wotdir.td.SearchTerms;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Change;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.page.Chunk;
import dev.wotdir.thing.page.Condition;
import graphql.schema.DataFetchingEnvironment;
import io.smallrye.graphql.api.Context;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.json.JsonValue;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * One running query, mutation or subscription, with its caller and its budget. Its fields are resolved one at a time
 * and off the event loop, through {@link #execute}.
 */
public final class Operation implements Executor {
    private static final int BYTES_PER_FIELD = 150;

    private final Caller caller;
    private final String base;
    private final long maxBytes;
    private final Account account;
    private final Deque<Runnable> tasks = new ArrayDeque<>();
    private final ThingLookups targets = new ThingLookups(this, Condition.HasId::new, thing -> Set.of(thing.id()));
    private final ThingLookups origins = new ThingLookups(this, Operation::linksToAny, this::linkTargets);
    private final CompletableFuture<Void> ended = new CompletableFuture<>();
    private volatile QueryBudget budget;
    private volatile @Nullable Throwable streamFailure;

    /** {@code maxBytes} limits a response. Building it may take a few times as much memory. */
    Operation(Caller caller, String base, long maxBytes, Account account) {
        this.account = account;
        this.base = base;
        this.caller = caller;
        this.maxBytes = maxBytes;
        this.budget = freshBudget();
    }

    public static Operation of(Context context) {
        return of(context.unwrap(DataFetchingEnvironment.class));
    }

    static Operation of(DataFetchingEnvironment environment) {
        return Objects.requireNonNull(environment.getGraphQlContext().get(Operation.class));
    }

    private QueryBudget freshBudget() {
        account.tryResize(0);
        return new QueryBudget(Math.min(8 * maxBytes, Runtime.getRuntime().maxMemory() / 4), account);
    }

    public Caller caller() {
        return caller;
    }

    /** The directory's address, as the caller sees it. */
    public String base() {
        return base;
    }

    QueryBudget budget() {
        return budget;
    }

    /** Counts memory that a field is about to use, or throws a {@link Refusal}. */
    public void charge(long bytes) {
        budget.hold(bytes);
    }

    void chargeField() {
        budget.hold(BYTES_PER_FIELD);
    }

    /** Serialises one response, and resets the budget for a subscription's next event. */
    byte[] respond(Object response) {
        QueryResult out = new QueryResult(budget, maxBytes);
        budget.check();
        JsonValues.write(response, out);
        budget.hold(out.size());
        byte[] bytes = out.bytes();
        budget = freshBudget();
        forgetLinked();
        return bytes;
    }

    /** Releases the operation's memory and its watch. */
    void end() {
        account.close();
        ended.complete(null);
    }

    /**
     * Starts a watch that is closed when this operation ends. The stream alone is not enough: Mutiny loses a
     * cancellation that arrives while the watch is starting.
     */
    public Multi<Change> follow(Uni<Watch> watch) {
        CompletableFuture<Watch> started = watch.subscribeAsCompletionStage();
        var unused = started.thenAcceptBoth(ended, (open, end) -> open.close());
        return Uni.createFrom().completionStage(started.copy()).onItem().transformToMulti(Watch::changes);
    }

    /** Wraps a subscription's events. A failure is kept here, since SmallRye would report it by repeating an event. */
    public <T> Multi<T> stream(Multi<T> events) {
        Multi<T> noted = events.onFailure().invoke(failure -> streamFailure = failure);
        return noted.onFailure().recoverWithCompletion().emitOn(this, 1);
    }

    /** Fails if the subscription's events did. */
    Uni<Void> streamOutcome() {
        Throwable failure = streamFailure;
        return failure == null ? Uni.createFrom().voidItem() : Uni.createFrom().failure(failure);
    }

    /** A missing Thing becomes null, as SmallRye expects. */
    public Uni<ThingType> shown(Uni<Optional<Thing>> found) {
        return found.emitOn(this)
                .map(thing -> thing.map(this::charged).map(this::typeOf).orElse(null));
    }

    public Uni<List<Thing>> load(Listing listing) {
        Multi<Thing> things = listing.chunks().emitOn(this, 1).onItem().transformToIterable(Chunk::things);
        return things.map(this::charged).collect().asList();
    }

    /** The TD's members are charged to the budget as they are parsed. */
    public ThingType typeOf(Thing thing) {
        return new ThingType(thing, this::charge);
    }

    private Thing charged(Thing thing) {
        budget.hold(thing.text().utf8().length);
        return thing;
    }

    public Uni<JsonValue> json(Uni<byte[]> text) {
        return text.emitOn(this).invoke(bytes -> budget.hold(bytes.length)).map(JsonText::new);
    }

    /** The Thing with an id, or null. */
    public Uni<ThingType> linked(ThingId id, Catalog catalog) {
        return targets.find(id, catalog).map(found -> found.isEmpty() ? null : found.get(0));
    }

    /** The Things that have a link to an id. */
    public Uni<List<ThingType>> linkedFrom(ThingId id, Catalog catalog) {
        return origins.find(id, catalog);
    }

    private static Condition linksToAny(Set<ThingId> ids) {
        return new Condition.HasAnyTerm(
                SearchTerms.LINKS, ids.stream().map(ThingId::value).toList());
    }

    private Set<ThingId> linkTargets(Thing thing) {
        return SearchTerms.linkTargets(thing.view(this::charge)).stream()
                .map(ThingId::new)
                .collect(Collectors.toSet());
    }

    /** Clears the batched lookups, which may be outdated after a write or an event. */
    void forgetLinked() {
        targets.clear();
        origins.clear();
    }

    @Override
    public void execute(Runnable task) {
        synchronized (tasks) {
            tasks.add(task);
            if (tasks.size() > 1) {
                return;
            }
        }
        Workers.execute(this::drain);
    }

    /** A task stays in the queue while it runs, which tells {@link #execute} that a thread is already draining. */
    private void drain() {
        for (Runnable task = next(false); task != null; task = next(true)) {
            try {
                task.run();
            } catch (RuntimeException e) {
                Logger.getLogger(Operation.class).error("A GraphQL task failed.", e);
            }
        }
    }

    private @Nullable Runnable next(boolean afterOne) {
        synchronized (tasks) {
            if (afterOne) {
                tasks.remove();
            }
            return tasks.peek();
        }
    }
}
