package dev.wotdir.search.xpath;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Iterator;
import java.util.List;
import net.sf.saxon.ma.map.HashTrieMap;
import net.sf.saxon.ma.map.KeyValuePair;
import net.sf.saxon.ma.map.MapItem;
import net.sf.saxon.ma.map.MapType;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.tree.iter.AtomicIterator;
import net.sf.saxon.type.BuiltInAtomicType;
import net.sf.saxon.type.ItemType;
import net.sf.saxon.type.PlainType;
import net.sf.saxon.type.TypeHierarchy;
import net.sf.saxon.type.UType;
import net.sf.saxon.value.AtomicValue;
import net.sf.saxon.value.SequenceType;
import net.sf.saxon.value.StringValue;
import org.jspecify.annotations.Nullable;

/** A JSON object as an XPath map, in the order of its members. */
final class JsonMap extends MapItem implements JsonBacked {
    private final JsonBacked source;

    JsonMap(JsonBacked source) {
        this.source = source;
    }

    @Override
    public JsonNode json() {
        return source.json();
    }

    @Override
    public @Nullable GroundedValue get(AtomicValue key) {
        return key instanceof StringValue && json().has(key.getStringValue()) ? member(key.getStringValue()) : null;
    }

    private GroundedValue member(String name) {
        return XPathValues.of(() -> json().path(name));
    }

    @Override
    public int size() {
        return json().size();
    }

    @Override
    public AtomicIterator keys() {
        Iterator<String> names = json().fieldNames();
        return new AtomicIterator() {
            @Override
            public @Nullable AtomicValue next() {
                return names.hasNext() ? new StringValue(names.next()) : null;
            }
        };
    }

    @Override
    public List<KeyValuePair> keyValuePairs() {
        return json().propertyStream()
                .map(entry -> new KeyValuePair(new StringValue(entry.getKey()), member(entry.getKey())))
                .toList();
    }

    @Override
    public MapItem addEntry(AtomicValue key, GroundedValue value) {
        return copy().addEntry(key, value);
    }

    @Override
    public MapItem remove(AtomicValue key) {
        return copy().remove(key);
    }

    @Override
    public boolean conforms(PlainType keyType, SequenceType valueType, TypeHierarchy types) {
        return copy().conforms(keyType, valueType, types);
    }

    @Override
    public ItemType getItemType(TypeHierarchy types) {
        return new MapType(BuiltInAtomicType.STRING, SequenceType.ANY_SEQUENCE);
    }

    @Override
    public UType getKeyUType() {
        return UType.STRING;
    }

    private MapItem copy() {
        var copy = new HashTrieMap();
        keyValuePairs().forEach(entry -> copy.initialPut(entry.key, entry.value));
        return copy;
    }
}
