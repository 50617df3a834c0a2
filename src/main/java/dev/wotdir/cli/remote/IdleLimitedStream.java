package dev.wotdir.cli.remote;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** A response body whose reads fail once the connection has been silent for too long. */
final class IdleLimitedStream extends FilterInputStream {
    private final Duration limit;
    private final ScheduledExecutorService timer;

    IdleLimitedStream(InputStream body, Duration limit, ScheduledExecutorService timer) {
        super(body);
        this.limit = limit;
        this.timer = timer;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        // The JDK's client has no timeout for a body, but closing the stream ends a read that is waiting.
        Callable<Boolean> close = () -> {
            in.close();
            return true;
        };
        Future<?> giveUp = timer.schedule(close, limit.toMillis(), TimeUnit.MILLISECONDS);
        int count = in.read(into, offset, length);
        if (!giveUp.cancel(false)) {
            throw new IOException("The connection was silent for " + limit.toSeconds() + " s.");
        }
        return count;
    }
}
