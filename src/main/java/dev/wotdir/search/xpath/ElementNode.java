package dev.wotdir.search.xpath;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import net.sf.saxon.om.NameChecker;
import net.sf.saxon.om.NamespaceUri;
import net.sf.saxon.pattern.NameTest;
import net.sf.saxon.pattern.NodeTest;
import net.sf.saxon.str.StringView;
import net.sf.saxon.str.UnicodeString;
import net.sf.saxon.tree.iter.AxisIterator;
import net.sf.saxon.tree.iter.EmptyIterator;
import net.sf.saxon.tree.util.Navigator;
import net.sf.saxon.type.Type;
import org.jspecify.annotations.Nullable;

/**
 * A TD, a member, or an item of a member's array. An array inside an array is one element, whose children repeat its
 * name; an empty array is no element at all.
 */
final class ElementNode extends TdNode implements JsonBacked {
    private static final String KEY = "key";

    private final @Nullable String key;
    private final JsonBacked source;

    /** A whole TD has no key. */
    ElementNode(TdNode parent, long rank, @Nullable String key, JsonBacked source) {
        super(parent, rank);
        this.key = key;
        this.source = source;
    }

    @Override
    public JsonNode json() {
        return source.json();
    }

    @Override
    Iterator<TdNode> childNodes() {
        return childNodes(name -> true);
    }

    /** A step by name parses only that member of the TD. */
    @Override
    protected AxisIterator iterateChildren(NodeTest test) {
        return test instanceof NameTest named
                ? axis(childNodes(name -> xmlName(name).equals(named.getLocalPart())), test)
                : super.iterateChildren(test);
    }

    /** Of an object's members, only those with a wanted name. */
    private Iterator<TdNode> childNodes(Predicate<String> wanted) {
        JsonNode value = json();
        var children = new ArrayList<TdNode>();
        if (value.isObject()) {
            long place = 0;
            for (Iterator<String> names = value.fieldNames(); names.hasNext(); place++) {
                String name = names.next();
                if (wanted.test(name)) {
                    addElements(name, value.path(name), () -> json().path(name), place, children);
                }
            }
        } else if (value.isArray()) {
            addElements(key, value, source, 0, children);
        } else if (!text(value).isEmpty()) {
            children.add(new LeafNode(this, 1, Type.TEXT, "", this));
        }
        return children.iterator();
    }

    /** A child's rank is its member's position (high 32 bits) and its array index. Rank 0 is the attribute. */
    private void addElements(@Nullable String name, JsonNode value, JsonBacked way, long place, List<TdNode> children) {
        long first = (place << Integer.SIZE) + 1;
        if (!value.isArray()) {
            children.add(new ElementNode(this, first, name, way));
            return;
        }
        for (int i = 0; i < value.size(); i++) {
            int index = i;
            children.add(new ElementNode(this, first + i, name, () -> way.json().path(index)));
        }
    }

    @Override
    protected AxisIterator iterateAttributes(NodeTest test) {
        if (key == null) {
            return EmptyIterator.ofNodes();
        }
        TextNode name = TextNode.valueOf(key);
        return Navigator.filteredSingleton(new LeafNode(this, 0, Type.ATTRIBUTE, KEY, () -> name), test);
    }

    @Override
    public @Nullable String getAttributeValue(NamespaceUri namespace, String name) {
        return namespace.isEmpty() && name.equals(KEY) ? key : null;
    }

    @Override
    public int getNodeKind() {
        return Type.ELEMENT;
    }

    @Override
    public String getLocalPart() {
        return key == null ? "thing" : xmlName(key);
    }

    private static String xmlName(String key) {
        if (NameChecker.isValidNCName(key)) {
            return key;
        }
        var name = new StringBuilder();
        key.codePoints().forEach(c -> {
            boolean allowed = name.isEmpty() ? NameChecker.isNCNameStartChar(c) : NameChecker.isNCNameChar(c);
            name.appendCodePoint(allowed ? c : '_');
        });
        return name.isEmpty() ? "_" : name.toString();
    }

    @Override
    public UnicodeString getUnicodeStringValue() {
        return StringView.of(text(json()));
    }

    private static String text(JsonNode value) {
        if (value.isContainerNode()) {
            return value.valueStream().map(ElementNode::text).collect(Collectors.joining());
        }
        return value.isNull() ? "" : value.asText();
    }
}
