package dev.wotdir.search.jsonpath;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.json.Json;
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
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** The grammar of RFC 9535, by recursive descent. */
final class Parser {
    private static final Pattern NAME = Pattern.compile(
            "[A-Za-z_\\x{80}-\\x{D7FF}\\x{E000}-\\x{10FFFF}][\\w\\x{80}-\\x{D7FF}\\x{E000}-\\x{10FFFF}]*+");
    private static final Pattern LITERAL =
            Pattern.compile("true|false|null|-?(?:0|[1-9]\\d*+)(?:\\.\\d++)?(?:[eE][+-]?0*\\d{1,8}+)?");
    private static final Pattern OPERATOR = Pattern.compile("==|!=|<=|>=|<|>");

    private final Scanner in;

    private Parser(String text) {
        in = new Scanner(text);
    }

    /** @throws Refusal with the position of the first mistake */
    static Query parse(String text) {
        Parser parser = new Parser(text);
        parser.in.expect("$");
        Query query = parser.segments(false);
        if (!parser.in.atEnd()) {
            throw parser.in.expected("'.' or '['");
        }
        return query;
    }

    private Optional<Query> query() {
        return in.take("@")
                ? Optional.of(segments(true))
                : in.take("$") ? Optional.of(segments(false)) : Optional.empty();
    }

    private Query segments(boolean relative) {
        List<Segment> segments = new ArrayList<>();
        while (true) {
            int end = in.position();
            if (in.skipBlanks().take("..")) {
                segments.add(new Segment(true, in.sees("[") ? bracketed() : shorthand()));
            } else if (in.take(".")) {
                segments.add(new Segment(false, shorthand()));
            } else if (in.sees("[")) {
                segments.add(new Segment(false, bracketed()));
            } else {
                in.backTo(end);
                return new Query(relative, segments);
            }
        }
    }

    private List<Selector> shorthand() {
        return List.of(
                in.take("*")
                        ? new Wildcard()
                        : new Name(in.take(NAME)
                                .orElseThrow(() -> in.expected("a name or '*' (write other names as ['@type'])"))));
    }

    private List<Selector> bracketed() {
        in.takeSpaced("[");
        List<Selector> selectors = separated(",", this::selector);
        in.skipBlanks().expect("]");
        return selectors;
    }

    private <T> List<T> separated(String separator, Supplier<T> part) {
        List<T> parts = new ArrayList<>();
        do {
            parts.add(part.get());
        } while (in.takeSpaced(separator));
        return parts;
    }

    private Selector selector() {
        if (in.take("*")) {
            return new Wildcard();
        }
        if (in.takeSpaced("?")) {
            return new Where(or());
        }
        Optional<String> name = in.string();
        if (name.isPresent()) {
            return new Name(name.get());
        }
        OptionalLong start = in.integer();
        if (!in.takeSpaced(":")) {
            return new Index(start.orElseThrow(() -> in.expected("a quoted name, an index, a slice, '*' or '?'")));
        }
        OptionalLong end = in.integer();
        return new Slice(start, end, in.takeSpaced(":") ? in.integer().orElse(1) : 1);
    }

    private Logical or() {
        List<Logical> parts = separated("||", this::and);
        return parts.size() == 1 ? parts.get(0) : new Or(parts);
    }

    private Logical and() {
        List<Logical> parts = separated("&&", this::basic);
        return parts.size() == 1 ? parts.get(0) : new And(parts);
    }

    private Logical basic() {
        if (in.takeSpaced("!")) {
            return new Not(enclosed()
                    .or(() -> query().map(Exists::new))
                    .orElseThrow(() -> in.expected("a query, a test or '('")));
        }
        Optional<Logical> enclosed = enclosed();
        if (enclosed.isPresent()) {
            return enclosed.get();
        }
        Optional<Query> query = query();
        Optional<Operand> other = query.isPresent() ? Optional.empty() : Optional.of(operand());
        Optional<String> operator = in.skipBlanks().take(OPERATOR);
        if (operator.isEmpty()) {
            return new Exists(query.orElseThrow(() -> in.expected("a comparison")));
        }
        in.skipBlanks();
        return new Comparison(other.orElseGet(() -> singular(query.orElseThrow())), operator.get(), operand());
    }

    /** Parses a test in parentheses, or a call of {@code match} or {@code search}. */
    private Optional<Logical> enclosed() {
        boolean whole = in.take("match(");
        if (whole || in.take("search(")) {
            return Optional.of(inParentheses(() -> {
                Operand text = operand();
                if (!in.takeSpaced(",")) {
                    throw in.expected("',' and a regular expression");
                }
                return new Matches(text, operand(), whole);
            }));
        }
        return in.take("(") ? Optional.of(inParentheses(this::or)) : Optional.empty();
    }

    private Operand operand() {
        if (in.take("length(")) {
            return new Length(inParentheses(this::operand));
        }
        boolean count = in.take("count(");
        if (count || in.take("value(")) {
            Query query = inParentheses(() -> query().orElseThrow(() -> in.expected("a query")));
            return count ? new Count(query) : new ValueOf(query);
        }
        return query().map(this::singular)
                .or(() -> in.string().map(text -> new Literal(TextNode.valueOf(text))))
                .or(() -> in.take(LITERAL).map(literal -> new Literal(Json.read(literal))))
                .orElseThrow(() -> in.expected("a value, a query, or one of length, count and value"));
    }

    /** Parses the content after an opening parenthesis, and the closing parenthesis. */
    private <T> T inParentheses(Supplier<T> content) {
        in.skipBlanks();
        T value = content.get();
        in.skipBlanks().expect(")");
        return value;
    }

    private Operand singular(Query query) {
        if (!query.isSingular()) {
            throw in.mistake("a query that is used as a value may have only single names and indexes");
        }
        return new ValueOf(query);
    }
}
