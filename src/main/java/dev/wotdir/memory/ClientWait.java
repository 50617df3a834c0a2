package dev.wotdir.memory;

import java.util.Set;

/** Times how long memory is held while the server waits for a client to read or to send. */
public final class ClientWait implements AutoCloseable {
    final Quota quota;
    final Runnable drop;
    private final Set<ClientWait> all;
    volatile long since = System.nanoTime();

    ClientWait(Quota quota, Runnable drop, Set<ClientWait> all) {
        this.quota = quota;
        this.drop = drop;
        this.all = all;
    }

    /** Restarts the time, because the client has made progress. */
    public void restart() {
        since = System.nanoTime();
    }

    @Override
    public void close() {
        all.remove(this);
    }
}
