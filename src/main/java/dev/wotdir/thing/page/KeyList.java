package dev.wotdir.thing.page;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.List;
import java.util.stream.IntStream;

/** The keys of some Things, in order, at eight bytes each. */
public final class KeyList {
    private final LongBuffer keys;

    /** Takes big-endian 64-bit integers, as PostgreSQL's {@code int8send} writes them. */
    public KeyList(byte[] packed) {
        this.keys = ByteBuffer.wrap(packed).asLongBuffer();
    }

    public int size() {
        return keys.limit();
    }

    public long bytes() {
        return (long) Long.BYTES * size();
    }

    public long get(int index) {
        return keys.get(index);
    }

    public List<Long> slice(int from, int to) {
        return IntStream.range(from, to).mapToObj(keys::get).toList();
    }
}
