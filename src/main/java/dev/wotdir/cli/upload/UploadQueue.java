package dev.wotdir.cli.upload;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The TDs that wait for one of the workers of an import. It is bounded in bytes. Thread-safe. */
final class UploadQueue {
    private static final int BATCH_TDS = 500;

    /** Below the 1 MiB that proxies often allow. A larger TD goes alone. */
    private static final int BATCH_BYTES = 900 << 10;

    /** @param anonymous whether the import has given it its id */
    @SuppressWarnings("ArrayRecordComponent")
    record Upload(String place, String id, byte[] td, boolean anonymous) {}

    private final Deque<Upload> waiting = new ArrayDeque<>();
    private long bytes;
    private boolean closed;

    /** Waits for room. Once the queue is closed, it drops the upload. */
    synchronized void add(Upload upload) throws InterruptedException {
        while (bytes >= 2 * BATCH_BYTES && !closed) {
            wait();
        }
        if (!closed) {
            waiting.add(upload);
            bytes += upload.td().length;
            notifyAll();
        }
    }

    /**
     * Waits for an upload, and takes as many more as are there and fit a batch. Their ids are distinct, so any of them
     * can be sent again. Empty once the queue is closed and has none left.
     */
    synchronized List<Upload> take() throws InterruptedException {
        while (waiting.isEmpty() && !closed) {
            wait();
        }
        List<Upload> batch = new ArrayList<>();
        Set<String> ids = new HashSet<>();
        long size = 0;
        while (!waiting.isEmpty()
                && batch.size() < BATCH_TDS
                && (batch.isEmpty() || size + waiting.getFirst().td().length <= BATCH_BYTES)
                && ids.add(waiting.getFirst().id())) {
            size += waiting.getFirst().td().length;
            batch.add(waiting.remove());
        }
        bytes -= size;
        notifyAll();
        return batch;
    }

    synchronized void close() {
        closed = true;
        notifyAll();
    }
}
