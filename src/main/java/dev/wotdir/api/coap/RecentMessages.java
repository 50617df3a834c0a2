package dev.wotdir.api.coap;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.californium.core.coap.CoAP.Code;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.network.Exchange;
import org.eclipse.californium.core.network.KeyMID;
import org.eclipse.californium.core.network.deduplication.Deduplicator;
import org.jspecify.annotations.Nullable;

/** Recent exchanges, for detecting duplicate datagrams. Californium's own table is unbounded for four minutes. */
final class RecentMessages implements Deduplicator {
    /** A request, its answer of one block, and the objects around them. */
    static final int BYTES_PER_EXCHANGE = 6 << 10;

    static final int MAX_OPTIONS = 64;

    /** EXCHANGE_LIFETIME of RFC 7252, after which a peer may use a message id again. */
    private static final long LIFETIME = TimeUnit.SECONDS.toNanos(247);

    private record Entry(Exchange exchange, long received) {}

    private final int capacity;
    // Oldest first. They are separate so that reads and the blocks of long transfers cannot evict writes.
    private final Map<KeyMID, Entry> writes = new LinkedHashMap<>();
    private final Map<KeyMID, Entry> others = new LinkedHashMap<>();

    /** A one-byte option takes about fifty bytes of heap. */
    static boolean hasTooManyOptions(Request request) {
        return request.getOptions().asSortedList().size() > MAX_OPTIONS;
    }

    RecentMessages(int capacity) {
        this.capacity = capacity / 2;
    }

    @Override
    public synchronized @Nullable Exchange findPrevious(KeyMID key, Exchange exchange) {
        Exchange previous = find(key);
        if (previous == null) {
            remember(key, exchange);
        }
        return previous;
    }

    @Override
    public synchronized boolean replacePrevious(KeyMID key, Exchange previous, Exchange exchange) {
        Exchange current = find(key);
        boolean replaced = current == null || current.equals(previous);
        if (replaced) {
            remember(key, exchange);
        }
        return replaced;
    }

    private void remember(KeyMID key, Exchange exchange) {
        Request request = exchange.getCurrentRequest();
        if (request != null && hasTooManyOptions(request)) {
            return; // the request is refused, so a duplicate does no harm
        }
        boolean write = request != null
                && request.getCode() != Code.GET
                && !(request.getOptions().hasBlock1()
                        && request.getOptions().getBlock1().isM());
        Map<KeyMID, Entry> oldestFirst = write ? writes : others;
        writes.remove(key);
        others.remove(key);
        oldestFirst.put(key, new Entry(exchange, System.nanoTime()));
        if (oldestFirst.size() > capacity) {
            oldestFirst.remove(oldestFirst.keySet().iterator().next());
        }
    }

    @Override
    public synchronized @Nullable Exchange find(KeyMID key) {
        Entry entry = writes.containsKey(key) ? writes.get(key) : others.get(key);
        return entry == null || System.nanoTime() - entry.received() > LIFETIME ? null : entry.exchange();
    }

    @Override
    public boolean isEmpty() {
        return size() == 0;
    }

    @Override
    public synchronized int size() {
        return writes.size() + others.size();
    }

    @Override
    public synchronized void clear() {
        writes.clear();
        others.clear();
    }

    @Override
    public void start() {}

    @Override
    public void stop() {
        clear();
    }

    @Override
    public void setExecutor(ScheduledExecutorService unused) {}
}
