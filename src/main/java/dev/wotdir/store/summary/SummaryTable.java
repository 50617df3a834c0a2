package dev.wotdir.store.summary;

import dev.wotdir.store.summary.ThingSummary.FacetValue;
import dev.wotdir.td.Position;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.page.Grid;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The summaries of all Things, with each facet value stored once and given a small number. Not thread-safe. */
final class SummaryTable {
    private static final int BYTES_PER_THING = 228;
    private static final int BYTES_PER_VALUE = 150;

    /** One Thing. Without a position, its coordinates are NaN. */
    static final class SummaryRow {
        final String id;
        final long key;
        final String words;
        final double longitude;
        final double latitude;
        final double height;
        final int[] values;
        private long modified;
        private int index;

        private SummaryRow(String id, ThingSummary thing, int[] values) {
            this.id = id;
            this.words = thing.words();
            this.key = thing.key();
            this.longitude = thing.position().map(Position::longitude).orElse(Double.NaN);
            this.latitude = thing.position().map(Position::latitude).orElse(Double.NaN);
            this.height = Grid.height(latitude);
            this.values = values;
            this.modified = micros(thing.modified());
        }

        /** When it was last written or renewed, in {@link #micros}. */
        long modified() {
            return modified;
        }

        boolean has(int number) {
            for (int value : values) {
                if (value == number) {
                    return true;
                }
            }
            return false;
        }
    }

    private static final class Numbered {
        final FacetValue value;
        final int number;
        int uses;

        Numbered(FacetValue value, int number) {
            this.value = value;
            this.number = number;
        }
    }

    private final Map<String, SummaryRow> byId = new HashMap<>();

    /** The same rows by the name of their namespace, in lists, since those are read several times as fast. */
    private final Map<String, List<SummaryRow>> byNamespace = new HashMap<>();

    private final Map<FacetValue, Numbered> byValue = new HashMap<>();
    private final List<Numbered> byNumber = new ArrayList<>();
    private final Deque<Integer> freeNumbers = new ArrayDeque<>();
    private long bytes;

    /** Stores a Thing's summary, or removes the Thing if there is none. */
    void set(String id, Optional<ThingSummary> summary) {
        SummaryRow old = byId.remove(id);
        if (old != null) {
            remove(old);
            bytes -= bytesOf(old);
        }
        summary.ifPresent(thing -> {
            SummaryRow row = new SummaryRow(
                    id, thing, thing.values().stream().mapToInt(this::use).toArray());
            List<SummaryRow> rows = rowsInNamespaceOf(row);
            row.index = rows.size();
            rows.add(row);
            byId.put(id, row);
            bytes += bytesOf(row);
        });
    }

    /** Does nothing for a Thing that it does not have. */
    void renew(String id, Instant modified) {
        SummaryRow row = byId.get(id);
        if (row != null) {
            row.modified = micros(modified);
        }
    }

    /** Microseconds since 1970, which is as exact as PostgreSQL's times are. */
    static long micros(Instant time) {
        return time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
    }

    private String namespaceOf(SummaryRow row) {
        return valueOf(row.values[0]).value();
    }

    private List<SummaryRow> rowsInNamespaceOf(SummaryRow row) {
        return byNamespace.computeIfAbsent(namespaceOf(row), name -> new ArrayList<>());
    }

    private void remove(SummaryRow row) {
        List<SummaryRow> rows = rowsInNamespaceOf(row);
        SummaryRow last = rows.remove(rows.size() - 1);
        if (last.index != row.index) {
            last.index = row.index;
            rows.set(row.index, last);
        }
        if (rows.isEmpty()) {
            byNamespace.remove(namespaceOf(row));
        }
        for (int number : row.values) {
            Numbered numbered = byNumber.get(number);
            if (--numbered.uses == 0) {
                byValue.remove(numbered.value);
                byNumber.set(number, new Numbered(new FacetValue("", ""), number));
                freeNumbers.push(number);
                bytes -= bytesOf(numbered.value);
            }
        }
    }

    private int use(FacetValue value) {
        Numbered numbered = byValue.computeIfAbsent(value, this::add);
        numbered.uses++;
        return numbered.number;
    }

    private Numbered add(FacetValue value) {
        Numbered numbered = new Numbered(value, freeNumbers.isEmpty() ? byNumber.size() : freeNumbers.pop());
        if (numbered.number == byNumber.size()) {
            byNumber.add(numbered);
        } else {
            byNumber.set(numbered.number, numbered);
        }
        bytes += bytesOf(value);
        return numbered;
    }

    private static long bytesOf(SummaryRow row) {
        return BYTES_PER_THING + bytesOf(row.id) + bytesOf(row.words) + (long) Integer.BYTES * row.values.length;
    }

    private static long bytesOf(FacetValue value) {
        return BYTES_PER_VALUE + bytesOf(value.value());
    }

    /** A string of Latin-1 takes one byte for each character. */
    private static long bytesOf(String text) {
        return (text.chars().allMatch(c -> c <= 0xFF) ? 1L : 2L) * text.length();
    }

    /** An estimate of the heap that it takes. */
    long bytes() {
        return bytes;
    }

    /** One list for each visible namespace. */
    List<List<SummaryRow>> rows(Visibility visibility) {
        return visibility.isAll()
                ? List.copyOf(byNamespace.values())
                : visibility.namespaces().stream()
                        .map(name -> byNamespace.getOrDefault(name, List.of()))
                        .toList();
    }

    /** Every value's number is below this. */
    int numbers() {
        return byNumber.size();
    }

    FacetValue valueOf(int number) {
        return byNumber.get(number).value;
    }

    /** -1 if no Thing has the value. */
    int numberOf(FacetValue value) {
        Numbered numbered = byValue.get(value);
        return numbered == null ? -1 : numbered.number;
    }
}
