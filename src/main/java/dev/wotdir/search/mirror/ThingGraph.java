package dev.wotdir.search.mirror;

import dev.wotdir.store.log.Delta;
import dev.wotdir.td.Registration;
import dev.wotdir.td.rdf.Conversion;
import dev.wotdir.td.rdf.RegistrationTimes;
import dev.wotdir.thing.NamespaceName;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.jspecify.annotations.Nullable;

/**
 * One revision of one Thing's graph. A triple is three integer codes: each an index into the graph's terms or, for a
 * blank node, the bitwise complement of its number. Registration times are kept apart, since renewals change them.
 */
final class ThingGraph {
    static final int ANY = Integer.MAX_VALUE;
    static final int ABSENT = Integer.MIN_VALUE;

    private static final Comparator<IndexedNode> BY_SERIAL = Comparator.comparingLong(term -> term.serial);

    /** The times from an epoch on, linked to the earlier times that a reader may still need. */
    private record Times(
            long epoch, Registration registration, @Nullable Times earlier) {
        Times neededFrom(long oldest) {
            return new Times(
                    epoch, registration, epoch <= oldest || earlier == null ? null : earlier.neededFrom(oldest));
        }
    }

    final long key;
    final long revision;
    final NamespaceName namespace;
    final Node name;
    private final int registration;
    private final long firstEpoch;
    private volatile long endEpoch = Long.MAX_VALUE;
    private volatile Times times;

    /** Sorted by serial. */
    private IndexedNode[] terms;

    /** Sorted by subject. */
    private int[] triples;

    ThingGraph(Delta.Update thing, Conversion conversion, long epoch, Function<Node, IndexedNode> dictionary) {
        List<Triple> all = conversion.triples();
        Map<Node, Integer> codes = new HashMap<>();
        List<IndexedNode> used = new ArrayList<>();
        for (Triple triple : all) {
            for (Node node : List.of(triple.getSubject(), triple.getPredicate(), triple.getObject())) {
                if (!node.isBlank() && codes.putIfAbsent(node, ABSENT) == null) {
                    used.add(dictionary.apply(node));
                }
            }
        }
        used.sort(BY_SERIAL);
        terms = used.toArray(IndexedNode[]::new);
        for (int i = 0; i < terms.length; i++) {
            codes.put(terms[i].node, i);
        }
        ToIntFunction<Node> code = node ->
                node.isBlank() ? ~Integer.parseInt(node.getBlankNodeLabel()) : Objects.requireNonNull(codes.get(node));
        triples = bySubject(all, code);
        key = thing.key();
        revision = thing.revision();
        namespace = thing.namespace();
        name = dictionary.apply(conversion.thing()).node;
        registration = code.applyAsInt(conversion.registration());
        firstEpoch = epoch;
        times = new Times(epoch, thing.registration(), null);
    }

    private static int[] bySubject(List<Triple> all, ToIntFunction<Node> code) {
        // Each long packs a subject's code (high half) and its triple's index, so that sorting needs no objects.
        long[] order = new long[all.size()];
        Arrays.setAll(order, i -> (long) code.applyAsInt(all.get(i).getSubject()) << Integer.SIZE | i);
        Arrays.sort(order);
        int[] coded = new int[3 * order.length];
        for (int i = 0; i < order.length; i++) {
            Triple triple = all.get((int) order[i]);
            coded[3 * i] = (int) (order[i] >> Integer.SIZE);
            coded[3 * i + 1] = code.applyAsInt(triple.getPredicate());
            coded[3 * i + 2] = code.applyAsInt(triple.getObject());
        }
        return coded;
    }

    /** Its estimated memory, including its index entries but not the shared terms. */
    long bytes() {
        return 520 + name.toString().length() + 4L * triples.length + 10L * terms.length;
    }

    IndexedNode[] terms() {
        return terms;
    }

    void renew(Registration renewed, long epoch, long oldestRead) {
        times = new Times(epoch, renewed, times).neededFrom(oldestRead);
    }

    void retire(long epoch) {
        endEpoch = epoch;
    }

    long endEpoch() {
        return endEpoch;
    }

    /** Frees its memory once no reader can see it. Posting lists may still point to it for a while. */
    void release() {
        terms = new IndexedNode[0];
        triples = new int[0];
    }

    boolean isReleased() {
        return triples.length == 0;
    }

    boolean isLive(long epoch, Instant now) {
        return firstEpoch <= epoch
                && epoch < endEpoch
                && timesAt(epoch).expires().map(now::isBefore).orElse(true);
    }

    private Registration timesAt(long epoch) {
        Times then = times;
        while (then.epoch() > epoch && then.earlier() != null) {
            then = then.earlier();
        }
        return then.registration();
    }

    /** The code of a term, or {@link #ABSENT}. */
    int code(IndexedNode term) {
        int index = Arrays.binarySearch(terms, term, BY_SERIAL);
        return index < 0 ? ABSENT : index;
    }

    /** The triples that match three codes, of which any may be {@link #ANY}. */
    Iterator<Triple> find(int subject, int predicate, int object) {
        if (subject == ABSENT || predicate == ABSENT || object == ABSENT) {
            return Iter.nullIterator();
        }
        List<Triple> found = new ArrayList<>();
        for (int at = subject == ANY ? 0 : firstOf(subject);
                at < triples.length && (subject == ANY || triples[at] == subject);
                at += 3) {
            if ((predicate == ANY || triples[at + 1] == predicate) && (object == ANY || triples[at + 2] == object)) {
                found.add(Triple.create(node(triples[at]), node(triples[at + 1]), node(triples[at + 2])));
            }
        }
        return found.iterator();
    }

    /** The triples of the registration times, if the subject can match them. */
    List<Triple> timeTriples(int subject, long epoch) {
        return subject == ANY || subject == registration
                ? RegistrationTimes.triples(node(registration), timesAt(epoch))
                : List.of();
    }

    private int firstOf(int subject) {
        int low = 0;
        for (int high = triples.length / 3; low < high; ) {
            int middle = (low + high) >>> 1;
            if (triples[3 * middle] < subject) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return 3 * low;
    }

    private Node node(int code) {
        return code >= 0 ? terms[code].node : new BlankLabel(revision, ~code).node();
    }

    /** A blank node's label encodes its graph's revision and its number there, so it needs no dictionary entry. */
    record BlankLabel(long revision, int number) {
        private static final Pattern FORM = Pattern.compile("(\\d{1,18})n(\\d{1,9})");

        static Optional<BlankLabel> of(Node blank) {
            Matcher label = FORM.matcher(blank.getBlankNodeLabel());
            return label.matches()
                    ? Optional.of(new BlankLabel(Long.parseLong(label.group(1)), Integer.parseInt(label.group(2))))
                    : Optional.empty();
        }

        Node node() {
            return NodeFactory.createBlankNode(revision + "n" + number);
        }
    }
}
