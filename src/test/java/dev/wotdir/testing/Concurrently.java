package dev.wotdir.testing;

import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Runs the same action for 0 to n - 1 on threads of their own. */
public final class Concurrently {
    private Concurrently() {}

    public static CompletableFuture<Void> start(int n, IntConsumer action) {
        return CompletableFuture.allOf(IntStream.range(0, n)
                .mapToObj(i -> CompletableFuture.runAsync(() -> action.accept(i), work -> new Thread(work).start()))
                .toArray(CompletableFuture[]::new));
    }

    public static void run(int n, IntConsumer action) {
        start(n, action).join();
    }
}
