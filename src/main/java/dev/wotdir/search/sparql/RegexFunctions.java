package dev.wotdir.search.sparql;

import dev.wotdir.Refusal;
import dev.wotdir.search.GuardedRegex;
import dev.wotdir.search.QueryBudget;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprEvalException;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.NodeValue;

/** One call of {@code REGEX} or {@code REPLACE} in a query. Matching stops when the query is stopped. */
final class RegexFunctions {
    private static final Pattern REFERENCE = Pattern.compile("\\\\.|\\$(\\d)");

    private final QueryBudget budget;

    /** The pattern is nearly always the same for every row. */
    private final Map<List<String>, GuardedRegex> last = new HashMap<>();

    RegexFunctions(QueryBudget budget) {
        this.budget = budget;
    }

    /** Refuses a query whose pattern is malformed as it is written, since no row could ever match. */
    void checkConstant(ExprList arguments, int flagsAt) {
        Expr pattern = HiddenPatterns.revealed(arguments.get(1));
        Expr flags = arguments.size() > flagsAt ? arguments.get(flagsAt) : NodeValue.makeString("");
        if (pattern instanceof NodeValue regex
                && regex.isString()
                && flags instanceof NodeValue letters
                && letters.isString()) {
            try {
                XPathRegex.compile(regex.getString(), letters.getString(), budget);
            } catch (PatternSyntaxException e) {
                throw Refusal.invalid("The regular expression " + Refusal.quote(regex.getString()) + " has a mistake: "
                        + e.getDescription() + ".");
            }
        }
    }

    NodeValue matches(List<NodeValue> arguments) {
        return NodeValue.booleanReturn(matcher(arguments, 2).find());
    }

    NodeValue replace(List<NodeValue> arguments) {
        Matcher matcher = matcher(arguments, 3);
        String replacement = replacement(text(arguments.get(2)).getLiteralLexicalForm(), flags(arguments, 3), matcher);
        long references = replacement.chars().filter(c -> c == '$').count();
        StringBuilder out = new StringBuilder();
        try {
            while (matcher.find()) {
                long length = out.length() + references * (matcher.end() - matcher.start());
                budget.checkLength(length, SafeExpressions.MAX_CHARACTERS);
                if (matcher.end() > matcher.start() || out.isEmpty()) {
                    matcher.appendReplacement(out, replacement);
                }
            }
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new ExprEvalException("The replacement is malformed", e);
        }
        String language = arguments.get(0).asNode().getLiteralLanguage();
        return NodeValue.makeNode(
                NodeFactory.createLiteralLang(matcher.appendTail(out).toString(), language));
    }

    /** In XPath, a group that the pattern lacks is empty. */
    private static String replacement(String text, String flags, Matcher matcher) {
        if (flags.contains("q")) {
            return Matcher.quoteReplacement(text);
        }
        return REFERENCE
                .matcher(text)
                .replaceAll(found ->
                        found.group(1) != null && Integer.parseInt(found.group(1)) > matcher.groupCount() ? "" : "$0");
    }

    private static String flags(List<NodeValue> arguments, int at) {
        return arguments.size() > at ? text(arguments.get(at)).getLiteralLexicalForm() : "";
    }

    private Matcher matcher(List<NodeValue> arguments, int flagsAt) {
        String regex = text(arguments.get(1)).getLiteralLexicalForm();
        String flags = flags(arguments, flagsAt);
        GuardedRegex compiled = last.get(List.of(regex, flags));
        if (compiled == null) {
            compiled = compile(regex, flags);
            last.clear();
            last.put(List.of(regex, flags), compiled);
        }
        return compiled.matcher(text(arguments.get(0)).getLiteralLexicalForm());
    }

    private GuardedRegex compile(String regex, String flags) {
        try {
            return XPathRegex.compile(regex, flags, budget);
        } catch (PatternSyntaxException e) {
            throw new ExprEvalException("The pattern is malformed", e);
        }
    }

    private static Node text(NodeValue value) {
        if (!value.isString() && !value.isLangString()) {
            throw new ExprEvalException("A string is expected");
        }
        return value.asNode();
    }
}
