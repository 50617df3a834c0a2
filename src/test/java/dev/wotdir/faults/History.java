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
 */
record History(
        Map<String, Long> acknowledged,
        List<Read> reads,
        List<List<Event>> streams,
        Set<String> kept,
        Set<String> expiring) {
    record Read(String through, long began, Set<String> marks) {}

    record Event(long revision, String name, String thingId, Set<String> marks) {}
}
