package dev.wotdir.search;

import dev.wotdir.Refusal;
import dev.wotdir.bytes.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A query's result. It is fully built before any of it is sent, so a stopped query never looks complete. */
public final class QueryResult extends OutputStream {
    private static final int CHUNK = 64 << 10;

    private final QueryBudget budget;
    private final long maxBytes;
    private final List<byte[]> full = new ArrayList<>();
    private final ByteArrayOutputStream last = new ByteArrayOutputStream();
    private long size;

    public QueryResult(QueryBudget budget, long maxBytes) {
        this.budget = budget;
        this.maxBytes = maxBytes;
    }

    @Override
    public void write(int oneByte) {
        write(new byte[] {(byte) oneByte});
    }

    @Override
    public void write(byte[] bytes) {
        write(bytes, 0, bytes.length);
    }

    /** Throws a {@link Refusal} when the result passes its limit or the budget has ended. */
    @Override
    public void write(byte[] bytes, int offset, int length) {
        size += length;
        if (size > maxBytes) {
            budget.stop(Refusal.tooExpensive("The result is larger than " + maxBytes + " bytes. Ask for less."));
        }
        budget.hold(length);
        last.write(bytes, offset, length);
        if (last.size() >= CHUNK) {
            full.add(last.toByteArray());
            last.reset();
        }
    }

    public long size() {
        return size;
    }

    public List<byte[]> chunks() {
        return Stream.concat(full.stream(), Stream.of(last.toByteArray())).toList();
    }

    /** All of it in one array. */
    public byte[] bytes() {
        return Bytes.join(chunks().toArray(byte[][]::new));
    }
}
