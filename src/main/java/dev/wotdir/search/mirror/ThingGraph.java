package dev.wotdir.search.mirror;

import dev.wotdir.store.log.Delta;
import dev.wotdir.td.Registration;
import dev.wotdir.td.rdf.Conversion;
import dev.wotdir.thing.NamespaceName;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.jspecify.annotations.Nullable;

/** One revision of one Thing's graph. Registration times are kept apart from its triples, since renewals change them. */
final class ThingGraph {
    /** The times from an epoch on, linked to the earlier times that a reader may still need. */
    private record Times(
            long epoch, Registration registration, @Nullable Times earlier) {
        Times neededFrom(long oldest) {
            return new Times(
                    epoch, registration, epoch <= oldest || earlier == null ? null : earlier.neededFrom(oldest));
        }

        long firstExpiry() {
            long own = registration.expires().map(Instant::toEpochMilli).orElse(Long.MAX_VALUE);
            return earlier == null ? own : Math.min(own, earlier.firstExpiry());
        }
    }

    final long key;
    final long revision;
    final NamespaceName namespace;

    /** The id of the graph's name, which is also the Thing's node. */
    final int name;

    /** The blank node that has the registration times. */
    final int registration;

    /** Whether {@link #thingClass} is the object of no other triple than the one that every graph has for its name. */
    final boolean hasOneThing;

    private final long firstEpoch;
    private volatile long endEpoch = Long.MAX_VALUE;
    private volatile Times times;

    /** Until this millisecond it has not expired in any epoch, so most queries need not read {@link #times}. */
    private volatile long firstExpiry;

    private int[] triples;

    ThingGraph(Delta.Update thing, Conversion conversion, long epoch, TermDictionary dictionary) {
        List<Triple> all = conversion.triples();
        int[] subjects = new int[all.size()];
        int[] predicates = new int[all.size()];
        int[] objects = new int[all.size()];
        for (int i = 0; i < all.size(); i++) {
            subjects[i] = id(all.get(i).getSubject(), dictionary);
            predicates[i] = id(all.get(i).getPredicate(), dictionary);
            objects[i] = id(all.get(i).getObject(), dictionary);
        }
        triples = PackedTriples.pack(subjects, predicates, objects);
        int thingClass = dictionary.find(thingClass());
        hasOneThing = IntStream.of(objects).filter(id -> id == thingClass).count() == 1;
        key = thing.key();
        revision = thing.revision();
        namespace = thing.namespace();
        name = id(conversion.thing(), dictionary);
        registration = id(conversion.registration(), dictionary);
        firstEpoch = epoch;
        times = new Times(epoch, thing.registration(), null);
        firstExpiry = times.firstExpiry();
    }

    /** No constant, since a native image cannot make Jena's nodes while it is built. */
    static Node thingClass() {
        return NodeFactory.createURI("https://www.w3.org/2019/wot/td#Thing");
    }

    private static int id(Node node, TermDictionary dictionary) {
        return node.isBlank() ? ~Integer.parseInt(node.getBlankNodeLabel()) : dictionary.add(node);
    }

    /** See {@link PackedTriples}. */
    int[] triples() {
        return triples;
    }

    void renew(Registration renewed, long epoch, long oldestRead) {
        times = new Times(epoch, renewed, times).neededFrom(oldestRead);
        firstExpiry = times.firstExpiry();
    }

    void retire(long epoch) {
        endEpoch = epoch;
    }

    long endEpoch() {
        return endEpoch;
    }

    /** Frees its memory once no reader can see it. Posting lists may still point to it for a while. */
    void release() {
        triples = PackedTriples.EMPTY;
    }

    boolean isReleased() {
        return triples == PackedTriples.EMPTY;
    }

    boolean isLive(long epoch, Instant now) {
        return firstEpoch <= epoch
                && epoch < endEpoch
                && (now.toEpochMilli() < firstExpiry
                        || timesAt(epoch).expires().map(now::isBefore).orElse(true));
    }

    Registration timesAt(long epoch) {
        Times then = times;
        while (then.epoch() > epoch && then.earlier() != null) {
            then = then.earlier();
        }
        return then.registration();
    }
}
