package dev.wotdir.search.xpath;

import dev.wotdir.search.QueryBudget;
import java.util.Iterator;
import java.util.stream.IntStream;
import net.sf.saxon.Configuration;
import net.sf.saxon.om.GenericTreeInfo;
import net.sf.saxon.str.StringView;
import net.sf.saxon.str.UnicodeString;
import net.sf.saxon.type.Type;

/** The context node: a document with one {@code thing} element for each TD. */
final class RootNode extends TdNode {
    private final TdCache things;

    RootNode(Configuration config, TdCache things, QueryBudget budget) {
        super(budget);
        this.things = things;
        this.treeInfo = new GenericTreeInfo(config, this);
    }

    JsonArray asArray() {
        return JsonArray.of(things);
    }

    @Override
    Iterator<ElementNode> childNodes() {
        return childrenBeyond(-1, true);
    }

    @Override
    Iterator<ElementNode> childrenBeyond(long rank, boolean forwards) {
        int step = forwards ? 1 : -1;
        return IntStream.iterate((int) rank + step, index -> index >= 0 && index < things.size(), index -> index + step)
                .filter(index -> !things.get(index).isMissingNode())
                .mapToObj(index -> new ElementNode(this, index, null, () -> things.get(index)))
                .iterator();
    }

    @Override
    public int getNodeKind() {
        return Type.DOCUMENT;
    }

    @Override
    public String getLocalPart() {
        return "";
    }

    @Override
    public UnicodeString getUnicodeStringValue() {
        var text = new StringBuilder();
        childNodes().forEachRemaining(thing -> {
            text.append(thing.getStringValue());
            budget.allow((long) text.length() * Character.BYTES);
        });
        return StringView.of(text.toString());
    }
}
