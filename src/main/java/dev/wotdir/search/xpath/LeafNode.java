package dev.wotdir.search.xpath;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collections;
import java.util.Iterator;
import net.sf.saxon.str.StringView;
import net.sf.saxon.str.UnicodeString;

/** The {@code key} attribute of an element, or its text. */
final class LeafNode extends TdNode implements JsonBacked {
    private final int kind;
    private final String name;
    private final JsonBacked source;

    LeafNode(TdNode parent, long rank, int kind, String name, JsonBacked source) {
        super(parent, rank);
        this.kind = kind;
        this.name = name;
        this.source = source;
    }

    @Override
    public JsonNode json() {
        return source.json();
    }

    @Override
    Iterator<TdNode> childNodes() {
        return Collections.emptyIterator();
    }

    @Override
    public int getNodeKind() {
        return kind;
    }

    @Override
    public String getLocalPart() {
        return name;
    }

    @Override
    public UnicodeString getUnicodeStringValue() {
        return StringView.of(json().asText());
    }
}
