package dev.wotdir.thing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.json.TreeSize;
import dev.wotdir.td.Registration;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A stored TD whose top-level members are parsed on first access, since most queries use only a few. Members cannot be
 * added or removed. Not thread-safe.
 */
@SuppressWarnings("unchecked") // inherited from ObjectNode.deepCopy
final class LazyTd extends ObjectNode implements Json.WithText {
    private final transient Members members;

    LazyTd(StoredText text, MemberOffsets offsets, Registration registration, LongConsumer charge) {
        this(new Members(text, offsets, registration, charge));
    }

    private LazyTd(Members members) {
        super(JsonNodeFactory.instance, members);
        this.members = members;
    }

    @Override
    public byte[] utf8() {
        return members.text.with(members.registration);
    }

    @Override
    public long treeSize() {
        return members.text.treeSize();
    }

    private static final class Members extends AbstractMap<String, JsonNode> {
        final StoredText text;
        final Registration registration;
        private final MemberOffsets offsets;
        private final List<String> names;
        private final LongConsumer charge;
        private final @Nullable JsonNode[] parsed;

        Members(StoredText text, MemberOffsets offsets, Registration registration, LongConsumer charge) {
            this.charge = charge;
            this.text = text;
            this.offsets = offsets;
            this.names = offsets.names(text.utf8());
            this.registration = registration;
            this.parsed = new JsonNode[offsets.size()];
        }

        @Override
        public @Nullable JsonNode get(Object name) {
            int member = names.indexOf(name);
            return member < 0 ? null : value(member);
        }

        @Override
        public int size() {
            return parsed.length;
        }

        @Override
        public Set<String> keySet() {
            return setOf(names::get);
        }

        @Override
        public Set<Entry<String, JsonNode>> entrySet() {
            return setOf(member -> Map.entry(names.get(member), value(member)));
        }

        private <T> Set<T> setOf(IntFunction<T> forMember) {
            return new AbstractSet<>() {
                @Override
                public Iterator<T> iterator() {
                    return new Iterator<>() {
                        private int next;

                        @Override
                        public boolean hasNext() {
                            return next < size();
                        }

                        @Override
                        public T next() {
                            return forMember.apply(next++);
                        }
                    };
                }

                @Override
                public int size() {
                    return parsed.length;
                }
            };
        }

        private JsonNode value(int member) {
            JsonNode value = parsed[member];
            if (value == null) {
                byte[] utf8 = names.get(member).equals(Registration.MEMBER) ? text.with(registration) : text.utf8();
                int times = utf8.length - text.utf8().length;
                charge.accept(TreeSize.of(utf8, offsets.start(member), offsets.end(member) + times));
                value = Json.read(utf8, offsets.start(member), offsets.end(member) + times);
                parsed[member] = value;
            }
            return value;
        }
    }
}
