package dev.wotdir.store;

import static java.util.Collections.nCopies;

import dev.wotdir.Refusal;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.UniEmitter;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Lets concurrent requests share one statement. One batch runs at a time and contains only what was submitted before it
 * started. So every result comes from a statement that started after its request.
 */
public final class Batcher<I, O> {
    private record Waiter<I, O>(
            I input,
            UniEmitter<? super O> emitter,
            @Nullable Context context) {
        void answer(Uni<O> result) {
            if (context == null) {
                result.subscribe().with(emitter::complete, emitter::fail);
            } else {
                context.runOnContext(back -> result.subscribe().with(emitter::complete, emitter::fail));
            }
        }
    }

    private final long capacity;
    private final ToLongFunction<I> weight;
    private final Function<List<I>, Uni<List<O>>> statement;
    private final Deque<Waiter<I, O>> waiting = new ArrayDeque<>();
    private boolean running;

    /**
     * @param capacity a batch takes inputs until their weights add up to this
     * @param statement returns one output for each input, in the same order
     */
    public Batcher(long capacity, ToLongFunction<I> weight, Function<List<I>, Uni<List<O>>> statement) {
        this.capacity = capacity;
        this.weight = weight;
        this.statement = statement;
    }

    /** A batcher for a statement without input, whose one result goes to everyone in the batch. */
    public static <O> Batcher<Boolean, O> sharing(Supplier<Uni<O>> statement) {
        return new Batcher<>(Long.MAX_VALUE, any -> 1, all -> statement.get().map(one -> nCopies(all.size(), one)));
    }

    /** Completes on the caller's Vert.x context, if it has one. */
    public Uni<O> submit(I input) {
        return Uni.createFrom().emitter(emitter -> {
            synchronized (waiting) {
                waiting.add(new Waiter<>(input, emitter, Vertx.currentContext()));
                if (running) {
                    return;
                }
                running = true;
            }
            runNext();
        });
    }

    private void runNext() {
        List<Waiter<I, O>> batch = take(capacity);
        if (!batch.isEmpty()) {
            run(batch).subscribe().with(done -> runNext());
        }
    }

    private List<Waiter<I, O>> take(long max) {
        List<Waiter<I, O>> batch = new ArrayList<>();
        synchronized (waiting) {
            for (long taken = 0; taken < max && !waiting.isEmpty(); ) {
                Waiter<I, O> waiter = waiting.remove();
                batch.add(waiter);
                taken += weight.applyAsLong(waiter.input());
            }
            running = !batch.isEmpty();
        }
        return batch;
    }

    /** Never fails: failures go to the waiters. */
    private Uni<Void> run(List<Waiter<I, O>> batch) {
        List<I> inputs = batch.stream().map(Waiter::input).toList();
        Uni<List<O>> answered = Uni.createFrom()
                .deferred(() -> statement.apply(inputs))
                .invoke(outputs -> {
                    for (int i = 0; i < batch.size(); i++) {
                        batch.get(i).answer(Uni.createFrom().item(outputs.get(i)));
                    }
                });
        return answered.replaceWithVoid().onFailure().recoverWithUni(failure -> recover(batch, failure));
    }

    private Uni<Void> recover(List<Waiter<I, O>> batch, Throwable failure) {
        if (failure instanceof Refusal) {
            // The database is unavailable. Fail the queued requests too, or each batch would wait for its own timeout.
            List<Waiter<I, O>> all = new ArrayList<>(batch);
            synchronized (waiting) {
                all.addAll(waiting);
                waiting.clear();
            }
            all.forEach(waiter -> waiter.answer(Uni.createFrom().failure(failure)));
        } else if (batch.size() == 1) {
            batch.get(0).answer(Uni.createFrom().failure(failure));
        } else {
            // One bad input rolled the statement back. Halve the batch until that input fails alone.
            int half = batch.size() / 2;
            return run(batch.subList(0, half)).chain(() -> run(batch.subList(half, batch.size())));
        }
        return Uni.createFrom().voidItem();
    }
}
