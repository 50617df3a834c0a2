package dev.wotdir.search.xpath;

import dev.wotdir.search.QueryBudget;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.Objects;
import net.sf.saxon.om.NamespaceMap;
import net.sf.saxon.om.NamespaceUri;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.pattern.NodeTest;
import net.sf.saxon.tree.iter.AxisIterator;
import net.sf.saxon.tree.iter.EmptyIterator;
import net.sf.saxon.tree.wrapper.AbstractNodeWrapper;
import org.jspecify.annotations.Nullable;

/** A node of the XML view of the TDs. It is created on demand, and identified by its parent and its rank. */
abstract class TdNode extends AbstractNodeWrapper {
    final QueryBudget budget;

    private final @Nullable TdNode parent;
    private final long rank;
    private final int depth;

    TdNode(QueryBudget budget) {
        this.budget = budget;
        this.parent = null;
        this.rank = 0;
        this.depth = 0;
    }

    /** Ranks rise in document order, and may have gaps. */
    TdNode(TdNode parent, long rank) {
        this.budget = parent.budget;
        this.treeInfo = parent.treeInfo;
        this.parent = parent;
        this.rank = rank;
        this.depth = parent.depth + 1;
        budget.check();
    }

    abstract Iterator<? extends TdNode> childNodes();

    static AxisIterator axis(Iterator<? extends TdNode> nodes, NodeTest test) {
        return new AxisIterator() {
            @Override
            public @Nullable NodeInfo next() {
                while (nodes.hasNext()) {
                    TdNode node = nodes.next();
                    if (test.test(node)) {
                        return node;
                    }
                }
                return null;
            }
        };
    }

    /** The children after the given rank, or those before it in reverse order. */
    Iterator<? extends TdNode> childrenBeyond(long start, boolean forwards) {
        var beyond = new ArrayList<TdNode>();
        childNodes().forEachRemaining(beyond::add);
        beyond.removeIf(child -> forwards ? child.rank <= start : child.rank >= start);
        if (!forwards) {
            Collections.reverse(beyond);
        }
        return beyond.iterator();
    }

    @Override
    protected AxisIterator iterateChildren(NodeTest test) {
        return axis(childNodes(), test);
    }

    @Override
    protected AxisIterator iterateSiblings(NodeTest test, boolean forwards) {
        return parent == null ? EmptyIterator.ofNodes() : axis(parent.childrenBeyond(rank, forwards), test);
    }

    @Override
    protected AxisIterator iterateAttributes(NodeTest test) {
        return EmptyIterator.ofNodes();
    }

    @Override
    public @Nullable TdNode getParent() {
        return parent;
    }

    @Override
    public int compareOrder(NodeInfo other) {
        budget.check();
        return other instanceof TdNode node ? order(this, node) : -other.compareOrder(this);
    }

    private static int order(TdNode a, TdNode b) {
        if (a.parent == null || b.parent == null) {
            return Integer.compare(a.depth, b.depth);
        }
        int above = order(a.depth >= b.depth ? a.parent : a, b.depth >= a.depth ? b.parent : b);
        if (above != 0) {
            return above;
        }
        return a.depth == b.depth ? Long.compare(a.rank, b.rank) : Integer.compare(a.depth, b.depth);
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof TdNode node && rank == node.rank && Objects.equals(parent, node.parent);
    }

    @Override
    public final int hashCode() {
        return 31 * Objects.hashCode(parent) + Long.hashCode(rank);
    }

    @Override
    public void generateId(StringBuilder id) {
        if (parent != null) {
            parent.generateId(id);
        }
        id.append('n').append(rank);
    }

    @Override
    public Object getUnderlyingNode() {
        return this;
    }

    @Override
    public NamespaceUri getNamespaceUri() {
        return NamespaceUri.NULL;
    }

    @Override
    public String getPrefix() {
        return "";
    }

    @Override
    public NamespaceMap getAllNamespaces() {
        return NamespaceMap.emptyMap();
    }
}
