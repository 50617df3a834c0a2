package dev.wotdir.cli.upload;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds the documents of an import that have the same id. */
final class SharedIds {
    /** An id and its place take about a quarter of this, so the import keeps most of its heap. */
    private static final int HEAP_BYTES_PER_DOCUMENT = 1000;

    private final long maxRemembered = Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_DOCUMENT;
    private final Map<String, String> firstPlaces = new HashMap<>();
    private final Map<String, List<String>> shared = new TreeMap<>();
    private long documents;

    /** Returns whether an earlier document had this id. */
    boolean add(String id, String place) {
        if (++documents > maxRemembered) {
            return firstPlaces.containsKey(id);
        }
        String first = firstPlaces.putIfAbsent(id, place);
        if (first != null) {
            shared.computeIfAbsent(id, any -> new ArrayList<>(List.of(first))).add(place);
        }
        return first != null;
    }

    List<String> remarks() {
        List<String> remarks = new ArrayList<>();
        shared.forEach((id, places) -> remarks.add(places.size() + " documents have the id " + id
                + ", and the last one counts: " + String.join(", ", places)));
        if (documents > maxRemembered) {
            remarks.add(
                    "Only the first " + maxRemembered + " TDs were compared for shared ids, since the heap is small.");
        }
        return remarks;
    }
}
