package dev.wotdir.api.http;

import dev.wotdir.Refusal;
import io.vertx.ext.web.RoutingContext;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;

/** Bounds the bytes that all requests together hold for one purpose. Small ones are free, so they are always served. */
final class Allowance {
    private static final int FREE = 64 << 10;

    private final long most;
    private final AtomicLong held = new AtomicLong();

    Allowance(long most) {
        this.most = most;
    }

    /** A request's share, which is given back when it ends. It takes the request's size so far, or refuses it. */
    IntConsumer shareOf(RoutingContext context) {
        AtomicLong own = new AtomicLong();
        context.addEndHandler(end -> held.addAndGet(-Math.max(0, own.getAndSet(-1))));
        return size -> {
            long before = size <= FREE ? -1 : own.getAndUpdate(share -> share < 0 ? share : size);
            if (before >= 0 && held.addAndGet(size - before) > most) {
                throw new Refusal(Refusal.Reason.UNAVAILABLE, "The server is busy with other large bodies.");
            }
        };
    }
}
