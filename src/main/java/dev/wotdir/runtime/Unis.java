package dev.wotdir.runtime;

import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.UniEmitter;
import io.vertx.core.Future;
import java.util.Collection;
import java.util.function.Function;
import java.util.function.Supplier;

/** Short forms of the Mutiny steps that recur. */
public final class Unis {
    private Unis() {}

    public static <T> Uni<T> of(Future<T> future) {
        return Uni.createFrom().emitter(emitter -> future.onComplete(emitter::complete, emitter::fail));
    }

    /** Whether the future has succeeded. This never fails. */
    public static Uni<Boolean> succeeded(Future<?> future) {
        return of(future.map(true).otherwise(false));
    }

    /** Runs a step for one item after another, and stops at the first failure. */
    public static <T> Uni<Void> forEach(Collection<T> items, Function<T, Uni<?>> step) {
        return Multi.createFrom().iterable(items).call(step).onItem().ignoreAsUni();
    }

    /** The same with up to {@code atOnce} steps under way together. */
    public static <T, R> Uni<Void> forEach(Collection<T> items, int atOnce, Function<T, Uni<? extends R>> step) {
        Multi<R> results =
                Multi.createFrom().iterable(items).onItem().transformToUni(step).merge(atOnce);
        return results.onItem().ignoreAsUni();
    }

    /** Runs work to its end, even if the emitter's subscriber cancels. Then it cleans up, and passes the outcome on. */
    public static <T> void runToEnd(Supplier<Uni<T>> work, Runnable cleanUp, UniEmitter<? super T> emitter) {
        Uni<T> outcome = Uni.createFrom().deferred(work::get).onTermination().invoke(cleanUp);
        outcome.subscribe().with(emitter::complete, emitter::fail);
    }

    /** Runs a step, and again for as long as it returns true. */
    public static Uni<Void> repeatWhileTrue(Supplier<Uni<Boolean>> step) {
        return Multi.createBy()
                .repeating()
                .uni(step::get)
                .whilst(more -> more)
                .onItem()
                .ignoreAsUni();
    }
}
