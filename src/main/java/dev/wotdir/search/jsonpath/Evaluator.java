package dev.wotdir.search.jsonpath;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.wotdir.json.Json;
import dev.wotdir.search.GuardedRegex;
import dev.wotdir.search.QueryBudget;
import dev.wotdir.search.jsonpath.Syntax.And;
import dev.wotdir.search.jsonpath.Syntax.Comparison;
import dev.wotdir.search.jsonpath.Syntax.Count;
import dev.wotdir.search.jsonpath.Syntax.Exists;
import dev.wotdir.search.jsonpath.Syntax.Index;
import dev.wotdir.search.jsonpath.Syntax.Length;
import dev.wotdir.search.jsonpath.Syntax.Literal;
import dev.wotdir.search.jsonpath.Syntax.Logical;
import dev.wotdir.search.jsonpath.Syntax.Matches;
import dev.wotdir.search.jsonpath.Syntax.Name;
import dev.wotdir.search.jsonpath.Syntax.Not;
import dev.wotdir.search.jsonpath.Syntax.Operand;
import dev.wotdir.search.jsonpath.Syntax.Or;
import dev.wotdir.search.jsonpath.Syntax.Query;
import dev.wotdir.search.jsonpath.Syntax.Segment;
import dev.wotdir.search.jsonpath.Syntax.Selector;
import dev.wotdir.search.jsonpath.Syntax.Slice;
import dev.wotdir.search.jsonpath.Syntax.ValueOf;
import dev.wotdir.search.jsonpath.Syntax.Where;
import dev.wotdir.search.jsonpath.Syntax.Wildcard;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;

/** Evaluates RFC 9535 queries. Nodes are pushed to a sink one at a time, so no node list is ever built. */
final class Evaluator {
    private static final int MAX_PATTERNS = 100;

    /** Receives a node, and returns whether it wants more. */
    private interface Sink {
        boolean take(JsonNode node);
    }

    private final Supplier<JsonNode> root;
    private final QueryBudget budget;
    private final IdentityHashMap<Object, JsonNode> constants = new IdentityHashMap<>();
    private final Map<String, Optional<GuardedRegex>> patterns = new HashMap<>();

    /** {@code root} supplies the value of {@code $} within filters. It is called at most once, and only if needed. */
    Evaluator(Supplier<JsonNode> root, QueryBudget budget) {
        this.root = () -> remembered(this, root);
        this.budget = budget;
    }

    void select(Query query, JsonNode start, Consumer<JsonNode> found) {
        walk(query.segments(), 0, start, node -> {
            found.accept(node);
            return true;
        });
    }

    private boolean walk(List<Segment> segments, int index, JsonNode node, Sink sink) {
        budget.check();
        if (node.isMissingNode()) {
            return true;
        }
        if (index == segments.size()) {
            return sink.take(node);
        }
        Segment segment = segments.get(index);
        Sink next = child -> walk(segments, index + 1, child, sink);
        for (Selector selector : segment.selectors()) {
            if (!apply(selector, node, next)) {
                return false;
            }
        }
        return !segment.descendant() || children(node, child -> walk(segments, index, child, sink));
    }

    private boolean apply(Selector selector, JsonNode node, Sink sink) {
        if (selector instanceof Name name) {
            return sink.take(node.path(name.name()));
        } else if (selector instanceof Where where) {
            return children(node, child -> child.isMissingNode() || !holds(where.test(), child) || sink.take(child));
        } else if (selector instanceof Wildcard) {
            return children(node, sink);
        } else if (!node.isArray()) {
            return true;
        } else if (selector instanceof Index index) {
            long at = index.index() < 0 ? index.index() + node.size() : index.index();
            return at < 0 || at >= node.size() || sink.take(node.get((int) at));
        }
        return slice((Slice) selector, node, sink);
    }

    private static boolean children(JsonNode node, Sink sink) {
        for (JsonNode child : node) {
            if (!sink.take(child)) {
                return false;
            }
        }
        return true;
    }

    private static boolean slice(Slice slice, JsonNode array, Sink sink) {
        long size = array.size();
        long step = slice.step();
        long min = step < 0 ? -1 : 0;
        long from = bound(slice.start().orElse(step < 0 ? size - 1 : 0), size, min);
        long to = bound(slice.end().orElse(step < 0 ? -size - 1 : size), size, min);
        for (long i = from; step > 0 ? i < to : step < 0 && i > to; i += step) {
            if (!sink.take(array.get((int) i))) {
                return false;
            }
        }
        return true;
    }

    private static long bound(long index, long size, long min) {
        return Math.min(Math.max(index < 0 ? size + index : index, min), size + min);
    }

    private boolean holds(Logical test, JsonNode current) {
        if (test instanceof Comparison comparison) {
            return compare(
                    value(comparison.left(), current), comparison.operator(), value(comparison.right(), current));
        } else if (test instanceof Exists exists) {
            Query query = exists.query();
            return summary(
                            query,
                            current,
                            start -> BooleanNode.valueOf(!walk(query.segments(), 0, start, any -> false)))
                    .booleanValue();
        } else if (test instanceof And and) {
            return and.parts().stream().allMatch(part -> holds(part, current));
        } else if (test instanceof Or or) {
            return or.parts().stream().anyMatch(part -> holds(part, current));
        } else if (test instanceof Not not) {
            return !holds(not.test(), current);
        }
        Matches matches = (Matches) test;
        JsonNode text = value(matches.text(), current);
        JsonNode regex = value(matches.regex(), current);
        return text.isTextual()
                && regex.isTextual()
                && pattern(regex.textValue())
                        .map(pattern -> pattern.matcher(text.textValue()))
                        .filter(matches.whole() ? Matcher::matches : Matcher::find)
                        .isPresent();
    }

    private Optional<GuardedRegex> pattern(String regex) {
        if (patterns.size() > MAX_PATTERNS) {
            patterns.clear();
        }
        return patterns.computeIfAbsent(regex, any -> IRegexp.compile(regex, budget));
    }

    /** The standard's "Nothing" is the missing node. */
    private JsonNode value(Operand operand, JsonNode current) {
        if (operand instanceof Literal literal) {
            return literal.value();
        } else if (operand instanceof ValueOf of) {
            return summary(of.query(), current, start -> {
                List<JsonNode> found = new ArrayList<>(2);
                walk(of.query().segments(), 0, start, node -> found.add(node) && found.size() < 2);
                return found.size() == 1 ? found.get(0) : MissingNode.getInstance();
            });
        } else if (operand instanceof Count count) {
            return summary(count.query(), current, start -> {
                AtomicLong found = new AtomicLong();
                select(count.query(), start, node -> found.incrementAndGet());
                return Json.number(found.toString());
            });
        }
        JsonNode of = value(((Length) operand).of(), current);
        if (of.isTextual()) {
            return Json.number(Integer.toString(
                    of.textValue().codePointCount(0, of.textValue().length())));
        }
        return of.isContainerNode() ? Json.number(Integer.toString(of.size())) : MissingNode.getInstance();
    }

    /** A query that starts at {@code $} has the same result for every node, so it runs only once. */
    private JsonNode summary(Query query, JsonNode current, UnaryOperator<JsonNode> summarise) {
        return query.relative() ? summarise.apply(current) : remembered(query, () -> summarise.apply(root.get()));
    }

    private JsonNode remembered(Object key, Supplier<JsonNode> compute) {
        JsonNode value = constants.get(key);
        if (value == null) {
            value = compute.get();
            constants.put(key, value);
        }
        return value;
    }

    private static boolean compare(JsonNode left, String operator, JsonNode right) {
        return switch (operator) {
            case "==" -> left.equals(right);
            case "!=" -> !left.equals(right);
            case "<" -> less(left, right);
            case ">" -> less(right, left);
            case "<=" -> less(left, right) || left.equals(right);
            default -> less(right, left) || left.equals(right);
        };
    }

    private static boolean less(JsonNode a, JsonNode b) {
        if (a.isNumber() && b.isNumber()) {
            return a.decimalValue().compareTo(b.decimalValue()) < 0;
        }
        return a.isTextual()
                && b.isTextual()
                && Arrays.compareUnsigned(
                                a.textValue().getBytes(UTF_8), b.textValue().getBytes(UTF_8))
                        < 0;
    }
}
