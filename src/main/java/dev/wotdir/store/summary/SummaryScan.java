package dev.wotdir.store.summary;

import dev.wotdir.store.summary.SummaryTable.SummaryRow;
import dev.wotdir.store.summary.ThingSummary.FacetValue;
import dev.wotdir.td.Position;
import dev.wotdir.td.SearchTerms;
import dev.wotdir.thing.Visibility;
import dev.wotdir.thing.page.Cluster;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.thing.page.Facet;
import dev.wotdir.thing.page.Grid;
import dev.wotdir.thing.page.KeyList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One pass over the Things of a {@link SummaryTable} that are live and visible, and pass a filter. */
final class SummaryScan {
    /** The most frequent first, and then by code point, as PostgreSQL sorts under the collation C. */
    private static final Comparator<Facet> FREQUENT_FIRST = Comparator.comparingLong(Facet::count)
            .reversed()
            .thenComparing(Facet::value, SummaryScan::compareCodePoints);

    private static final int SAMPLE_SIZE = 200;

    /** The database sorts fewer matches than this in a few milliseconds. */
    private static final int MANY = 1000;

    private final SummaryTable table;
    private final List<List<SummaryRow>> visible;
    private final Predicate<SummaryRow> matches;

    /** @param filter one that {@link #supports} */
    SummaryScan(SummaryTable table, KeyList expired, Visibility visibility, Condition filter) {
        this.table = table;
        long[] gone = IntStream.range(0, expired.size())
                .mapToLong(expired::get)
                .sorted()
                .toArray();
        this.visible = table.rows(visibility);
        this.matches = test(filter).and(row -> Arrays.binarySearch(gone, row.key) < 0);
    }

    /** Whether a filter looks only at facet values, positions, the times of renewals and the words of a search box. */
    static boolean supports(Condition filter) {
        return simpleParts(filter)
                .allMatch(part -> (part instanceof Condition.HasTerms has && Facet.TERM_LISTS.contains(has.list()))
                        || part instanceof Condition.HasType
                        || part instanceof Condition.InBox
                        || part instanceof Condition.Modified
                        || part instanceof Condition.BeginsWith);
    }

    static boolean dependsOnRenewals(Condition filter) {
        return simpleParts(filter).anyMatch(Condition.Modified.class::isInstance);
    }

    private static Stream<Condition> simpleParts(Condition filter) {
        if (filter instanceof Condition.All all) {
            return all.parts().stream().flatMap(SummaryScan::simpleParts);
        } else if (filter instanceof Condition.Any any) {
            return any.parts().stream().flatMap(SummaryScan::simpleParts);
        }
        return Stream.of(filter);
    }

    private Predicate<SummaryRow> test(Condition filter) {
        if (filter instanceof Condition.All all) {
            return all.parts().stream().map(this::test).reduce(Predicate::and).orElse(row -> true);
        } else if (filter instanceof Condition.Any any) {
            return any.parts().stream().map(this::test).reduce(Predicate::or).orElse(row -> false);
        } else if (filter instanceof Condition.HasTerms has) {
            return has.terms().stream()
                    .map(term -> hasValue(has.list(), term))
                    .reduce(Predicate::and)
                    .orElse(row -> true);
        } else if (filter instanceof Condition.HasType has) {
            return hasValue(SearchTerms.TYPES, has.type());
        } else if (filter instanceof Condition.BeginsWith begins) {
            Predicate<SummaryRow> byWords = begins.wordPrefixes().stream()
                    .map(prefix -> " " + prefix)
                    .<Predicate<SummaryRow>>map(wanted -> row -> row.words.contains(wanted))
                    .reduce(Predicate::and)
                    .orElse(row -> false);
            return byWords.or(row -> row.id.startsWith(begins.idPrefix()));
        } else if (filter instanceof Condition.Modified modified) {
            long since = modified.since().map(SummaryTable::micros).orElse(Long.MIN_VALUE);
            long before = modified.before().map(SummaryTable::micros).orElse(Long.MAX_VALUE);
            return row -> row.modified() >= since && row.modified() < before;
        }
        Condition.InBox box = (Condition.InBox) filter;
        return row -> row.longitude >= box.west()
                && row.longitude <= box.east()
                && row.latitude >= box.south()
                && row.latitude <= box.north();
    }

    private Predicate<SummaryRow> hasValue(String list, String value) {
        int number = table.numberOf(new FacetValue(list, value));
        return row -> row.has(number);
    }

    /** About what share of the visible Things it finds, from a sample, or 0 unless they are many. */
    double share() {
        int size = visible.stream().mapToInt(List::size).sum();
        if (size < MANY) {
            return 0;
        }
        SplittableRandom random = new SplittableRandom(0);
        int tested = 0;
        int found = 0;
        int index = 0;
        for (List<SummaryRow> rows : visible) {
            for (; index < rows.size(); index += random.nextInt(1, 2 * size / SAMPLE_SIZE)) {
                tested++;
                found += matches.test(rows.get(index)) ? 1 : 0;
            }
            index -= rows.size();
        }
        double share = (double) found / tested;
        return share * size < MANY ? 0 : share;
    }

    private Stream<SummaryRow> visibleRows() {
        return visible.stream().flatMap(List::stream);
    }

    long count() {
        return visibleRows().filter(matches).count();
    }

    List<Facet> facets(List<String> lists, int limit) {
        int[] counts = new int[table.numbers()];
        visibleRows().filter(matches).forEach(row -> {
            for (int number : row.values) {
                counts[number]++;
            }
        });
        Map<String, List<Facet>> byList = new HashMap<>();
        for (int number = 0; number < counts.length; number++) {
            if (counts[number] > 0) {
                FacetValue value = table.valueOf(number);
                byList.computeIfAbsent(value.list(), list -> new ArrayList<>())
                        .add(new Facet(value.list(), value.value(), counts[number]));
            }
        }
        return lists.stream()
                .flatMap(list -> byList.getOrDefault(list, List.of()).stream()
                        .sorted(FREQUENT_FIRST)
                        .limit(limit))
                .toList();
    }

    /** {@link String#compareTo} would put a surrogate pair before the characters from U+E000 on. */
    private static int compareCodePoints(String one, String other) {
        for (int i = 0; i < Math.min(one.length(), other.length()); i++) {
            if (one.charAt(i) != other.charAt(i)) {
                return Integer.compare(one.codePointAt(i), other.codePointAt(i));
            }
        }
        return Integer.compare(one.length(), other.length());
    }

    List<Cluster> clusters(Grid grid) {
        Map<Long, CellTotals> cells = new HashMap<>();
        visibleRows().forEach(row -> {
            if (!Double.isNaN(row.longitude) && matches.test(row)) {
                cells.computeIfAbsent(grid.cell(row.longitude, row.height), cell -> new CellTotals())
                        .add(row);
                if (cells.size() > Grid.MAX_CLUSTERS) {
                    throw Grid.tooManyClusters();
                }
            }
        });
        return cells.entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .map(cell -> cell.getValue().cluster())
                .toList();
    }

    private static final class CellTotals {
        private long count;
        private long firstKey = Long.MAX_VALUE;
        private double longitudes;
        private double latitudes;
        private double west = 180;
        private double south = 90;
        private double east = -180;
        private double north = -90;

        void add(SummaryRow row) {
            count++;
            firstKey = Math.min(firstKey, row.key);
            longitudes += row.longitude;
            latitudes += row.latitude;
            west = Math.min(west, row.longitude);
            south = Math.min(south, row.latitude);
            east = Math.max(east, row.longitude);
            north = Math.max(north, row.latitude);
        }

        Cluster cluster() {
            Position centre = new Position(latitudes / count, longitudes / count);
            return new Cluster(count, centre, new Condition.InBox(west, south, east, north), firstKey);
        }
    }
}
