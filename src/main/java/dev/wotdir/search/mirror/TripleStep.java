package dev.wotdir.search.mirror;

import dev.wotdir.td.rdf.RegistrationTimes;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** Matches a triple pattern whose predicate is known. */
public final class TripleStep implements Step {
    private final IdRow row;
    private final int graphSlot;
    private final int subjectSlot;
    private final int predicate;
    private final int objectSlot;
    private final GraphScan scan;

    /** The pair of a Thing and its class, if the predicate is {@code rdf:type}. */
    private final int @Nullable [] thingAndClass;

    private final SeenTriples seen;

    // What the row had when this was opened.
    private int subject;
    private int object;
    private boolean inOneGraph;

    // The pairs that are left in the current graph.
    private @Nullable ThingGraph graph;
    private int[] triples = PackedTriples.EMPTY;
    private int at;
    private int end;

    /** @param graphSlot the slot with the graph to look in, or {@link IdRow#UNION} */
    public TripleStep(IdRow row, int graphSlot, int subjectSlot, Node predicate, int objectSlot) {
        this.row = row;
        this.graphSlot = graphSlot;
        this.subjectSlot = subjectSlot;
        this.predicate = row.snapshot.idOf(predicate);
        this.objectSlot = objectSlot;
        this.scan = new GraphScan(row.snapshot);
        this.thingAndClass =
                predicate.equals(RDF.Nodes.type) ? new int[] {0, row.snapshot.idOf(ThingGraph.thingClass())} : null;
        this.seen = new SeenTriples(row.snapshot);
    }

    /** Registration times have no ids, so a predicate that may be theirs is not supported. */
    public static boolean supports(Node predicate) {
        return predicate.isURI() && !RegistrationTimes.isPredicate(predicate);
    }

    @Override
    public void open() {
        row.snapshot.countStep();
        subject = row.id(subjectSlot);
        object = row.id(objectSlot);
        at = end;
        ThingGraph only = graphSlot != IdRow.UNION ? row.graph(graphSlot) : row.onlyGraph(subjectSlot);
        only = only != null ? only : row.onlyGraph(objectSlot);
        inOneGraph = only != null;
        if (only == null) {
            scan.restart();
            scan.require(predicate);
            row.narrow(scan, subjectSlot);
            row.narrow(scan, objectSlot);
        } else if (row.canBeIn(subjectSlot, only) && row.canBeIn(objectSlot, only)) {
            enter(only);
        }
    }

    private void enter(ThingGraph next) {
        // Most queries start with "?thing a td:Thing". A scan waits for each graph's triples, which this does not need.
        if (thingAndClass != null && object == thingAndClass[1] && next.hasOneThing) {
            thingAndClass[0] = next.name;
            graph = next;
            triples = thingAndClass;
            at = 0;
            end = thingAndClass.length;
            return;
        }
        int[] packed = next.triples();
        int index = PackedTriples.indexOf(packed, predicate);
        if (index >= 0) {
            graph = next;
            triples = packed;
            at = subject == IdRow.UNBOUND
                    ? PackedTriples.start(packed, index)
                    : PackedTriples.start(packed, index, subject);
            end = PackedTriples.end(packed, index);
        }
    }

    @Override
    public boolean next() {
        while (!nextInGraph()) {
            ThingGraph next = inOneGraph ? null : scan.next();
            if (next == null) {
                close();
                return false;
            }
            enter(next);
        }
        return true;
    }

    private boolean nextInGraph() {
        while (at < end && (subject == IdRow.UNBOUND || triples[at] == subject)) {
            int foundSubject = triples[at++];
            int foundObject = triples[at++];
            if ((object == IdRow.UNBOUND || foundObject == object)
                    && (subjectSlot != objectSlot || foundSubject == foundObject)
                    && (inOneGraph || seen.add(foundSubject, predicate, foundObject))) {
                if (subject == IdRow.UNBOUND) {
                    row.set(subjectSlot, foundSubject, graph);
                }
                if (object == IdRow.UNBOUND) {
                    row.set(objectSlot, foundObject, graph);
                }
                return true;
            }
        }
        at = end;
        return false;
    }

    @Override
    public void close() {
        if (subject == IdRow.UNBOUND) {
            row.clear(subjectSlot);
        }
        if (object == IdRow.UNBOUND) {
            row.clear(objectSlot);
        }
        seen.clear();
    }
}
