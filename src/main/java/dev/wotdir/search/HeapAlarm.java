package dev.wotdir.search;

import java.lang.ref.SoftReference;
import java.util.function.BooleanSupplier;

/**
 * Detects that the heap is running out, in case a library allocates without charging the query's budget. The collector
 * clears soft references just before it fails. It also clears long-unused ones, so this suits only short work.
 */
final class HeapAlarm {
    private static final int RESERVE_BYTES = 16 << 20;
    private static SoftReference<byte[]> reserve = new SoftReference<>(null);

    private HeapAlarm() {}

    /** Returns a test that becomes true if the heap runs out from now on. */
    static synchronized BooleanSupplier arm() {
        if (reserve.get() == null) {
            reserve = new SoftReference<>(new byte[RESERVE_BYTES]);
        }
        SoftReference<byte[]> watched = reserve;
        return () -> watched.refersTo(null);
    }
}
