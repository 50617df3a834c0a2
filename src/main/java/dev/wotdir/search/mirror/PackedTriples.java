package dev.wotdir.search.mirror;

import java.util.Arrays;

/**
 * The triples of one graph in one array, so that a query touches little memory for each graph. A node is its id in the
 * {@link TermDictionary} or, if blank, the bitwise complement of its number. The array has:
 *
 * <ol>
 *   <li>the number of predicates;
 *   <li>the predicates, sorted;
 *   <li>where each predicate's pairs start, and where the last ones end;
 *   <li>the pairs of subject and object, sorted.
 * </ol>
 */
final class PackedTriples {
    static final int[] EMPTY = {0, 2};

    private PackedTriples() {}

    /** The arrays have one item for each triple. */
    static int[] pack(int[] subjects, int[] predicates, int[] objects) {
        // A long holds two numbers, so that sorting needs no objects.
        long[] order = new long[predicates.length];
        for (int i = 0; i < order.length; i++) {
            order[i] = pair(predicates[i], i);
        }
        Arrays.sort(order);
        int count = 0;
        long[] pairs = new long[order.length];
        for (int i = 0; i < order.length; i++) {
            count += i == 0 || high(order[i]) != high(order[i - 1]) ? 1 : 0;
            pairs[i] = pair(subjects[(int) order[i]], objects[(int) order[i]]);
        }
        int firstPair = 2 * count + 2;
        int[] packed = new int[firstPair + 2 * pairs.length];
        packed[0] = count;
        for (int from = 0, to = 0, index = 0; from < order.length; from = to, index++) {
            while (to < order.length && high(order[to]) == high(order[from])) {
                to++;
            }
            Arrays.sort(pairs, from, to);
            packed[1 + index] = high(order[from]);
            packed[1 + count + index] = firstPair + 2 * from;
        }
        packed[firstPair - 1] = packed.length;
        for (int i = 0; i < pairs.length; i++) {
            packed[firstPair + 2 * i] = high(pairs[i]);
            packed[firstPair + 2 * i + 1] = (int) pairs[i];
        }
        return packed;
    }

    static long pair(int high, int low) {
        return (long) high << Integer.SIZE | Integer.toUnsignedLong(low);
    }

    private static int high(long pair) {
        return (int) (pair >> Integer.SIZE);
    }

    static int predicateCount(int[] packed) {
        return packed[0];
    }

    static int predicate(int[] packed, int index) {
        return packed[1 + index];
    }

    /** Negative if the graph lacks the predicate. */
    static int indexOf(int[] packed, int predicate) {
        return Arrays.binarySearch(packed, 1, 1 + packed[0], predicate) - 1;
    }

    static int start(int[] packed, int index) {
        return packed[1 + packed[0] + index];
    }

    static int end(int[] packed, int index) {
        return start(packed, index + 1);
    }

    /** Where a subject's pairs start among those of a predicate, or would. */
    static int start(int[] packed, int index, int subject) {
        int low = start(packed, index) / 2;
        for (int high = end(packed, index) / 2; low < high; ) {
            int middle = (low + high) >>> 1;
            if (packed[2 * middle] < subject) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return 2 * low;
    }

    /** The ids of the terms, each once. */
    static int[] terms(int[] packed) {
        int[] ids = new int[packed.length];
        int count = packed[0];
        System.arraycopy(packed, 1, ids, 0, count);
        for (int at = start(packed, 0); at < packed.length; at++) {
            if (packed[at] >= 0) {
                ids[count++] = packed[at];
            }
        }
        Arrays.sort(ids, 0, count);
        int distinct = 0;
        for (int i = 0; i < count; i++) {
            if (i == 0 || ids[i] != ids[i - 1]) {
                ids[distinct++] = ids[i];
            }
        }
        return Arrays.copyOf(ids, distinct);
    }
}
