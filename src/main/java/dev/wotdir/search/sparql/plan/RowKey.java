package dev.wotdir.search.sparql.plan;

import dev.wotdir.search.mirror.IdRow;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The values of some slots, to find equal rows by. */
final class RowKey {
    private final long[] values;

    RowKey(IdRow row, int[] slots) {
        values = new long[slots.length];
        for (int i = 0; i < slots.length; i++) {
            values[i] = row.key(slots[i]);
        }
    }

    /** Whether the row has these values again, as the next one often has. */
    boolean matches(IdRow row, int[] slots) {
        for (int i = 0; i < slots.length; i++) {
            if (values[i] != row.key(slots[i])) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RowKey key && Arrays.equals(values, key.values);
    }

    /** Ids are small and close together, so their bits are spread with the golden ratio. */
    @Override
    public int hashCode() {
        long hash = 0;
        for (long value : values) {
            hash = (hash + value) * 0x9E3779B97F4A7C15L;
        }
        return Long.hashCode(hash);
    }
}
