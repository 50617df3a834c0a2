package dev.wotdir.runtime;

import dev.wotdir.json.TreeSize;
import io.smallrye.mutiny.Uni;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** Keeps work on large documents off the event loop. For small ones, changing threads costs more than it saves. */
public final class Offload {
    private static final int SMALL = 64 << 10;

    /** Further large jobs wait without a thread, so that the worker pool stays free. */
    private static final ConcurrencyLimit LARGE = new ConcurrencyLimit(2);

    private Offload() {}

    /** Runs work on a document of about this many bytes. */
    public static <T> Uni<T> of(long size, Supplier<T> work) {
        Uni<T> result = Uni.createFrom().item(work);
        return isSmall(size) ? result : LARGE.run(Workers::execute, () -> result);
    }

    /** Whether work of this size stays on the calling thread. */
    public static boolean isSmall(long size) {
        return size <= SMALL;
    }

    /** Runs work that parses a text, after telling {@code charge} the size of the tree. */
    public static <T> Uni<T> parsing(String text, LongConsumer charge, Supplier<T> work) {
        return of(text.length(), () -> {
            charge.accept(TreeSize.of(text));
            return work.get();
        });
    }
}
