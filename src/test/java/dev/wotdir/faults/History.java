package dev.wotdir.faults;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What concurrent clients saw. Each write adds a mark of its own to one Thing, and each read returns the marks.
 *
 * @param acknowledged for each mark whose write was acknowledged, when that was
 * @param streams what each subscriber heard, from the first revision on and through all its reconnections
 * @param kept the marks in the end
 * @param expiring the ids of the Things with a short ttl whose registration was acknowledged
 * @param versions for each acknowledged mark, the marks in the version that the history has for its revision
 * @param batches the atomic batches that were sent
 */
record History(
        Map<String, Long> acknowledged,
        List<Read> reads,
        List<List<Event>> streams,
        Set<String> kept,
        Set<String> expiring,
        Map<String, Set<String>> versions,
        List<Batch> batches) {
    /**
     * An atomic batch that registers several Things.
     *
     * @param stored those of its ids that are there in the end
     */
    record Batch(List<String> ids, boolean acknowledged, Set<String> stored) {}

    record Read(String through, long began, Set<String> marks) {}

    record Event(long revision, String name, String thingId, Set<String> marks) {}
}
