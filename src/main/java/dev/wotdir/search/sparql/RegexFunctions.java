package dev.wotdir.search.sparql;

import dev.wotdir.search.Budget;
import dev.wotdir.search.GuardedRegex;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.expr.ExprEvalException;
import org.apache.jena.sparql.expr.NodeValue;

/** One call of {@code REGEX} or {@code REPLACE} in a query, with matching that ends with the budget. */
final class RegexFunctions {
    private final Budget budget;
    private final int mostCharacters;

    /** The pattern is nearly always the same for every row. */
    private final Map<List<String>, GuardedRegex> last = new HashMap<>();

    RegexFunctions(Budget budget, int mostCharacters) {
        this.budget = budget;
        this.mostCharacters = mostCharacters;
    }

    NodeValue matches(List<NodeValue> arguments) {
        return NodeValue.booleanReturn(matcher(arguments, 2).find());
    }

    NodeValue replace(List<NodeValue> arguments) {
        Matcher matcher = matcher(arguments, 3);
        String replacement = text(arguments.get(2)).getLiteralLexicalForm();
        long references = replacement.chars().filter(c -> c == '$').count();
        StringBuilder out = new StringBuilder();
        try {
            while (matcher.find()) {
                if (out.length() + references * (matcher.end() - matcher.start()) > mostCharacters) {
                    budget.stop(Budget.exceeded(
                            "The query builds a value of more than " + mostCharacters + " characters."));
                    budget.check();
                }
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

    private Matcher matcher(List<NodeValue> arguments, int flagsAt) {
        String regex = text(arguments.get(1)).getLiteralLexicalForm();
        String flags = arguments.size() > flagsAt ? text(arguments.get(flagsAt)).getLiteralLexicalForm() : "";
        GuardedRegex compiled = last.get(List.of(regex, flags));
        if (compiled == null) {
            compiled = compile(regex, flags);
            last.clear();
            last.put(List.of(regex, flags), compiled);
        }
        return compiled.matcher(text(arguments.get(0)).getLiteralLexicalForm());
    }

    private GuardedRegex compile(String regex, String flags) {
        int mask = 0;
        for (int i = 0; i < flags.length(); i++) {
            mask |= switch (flags.charAt(i)) {
                case 'i' -> Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE;
                case 's' -> Pattern.DOTALL;
                case 'm' -> Pattern.MULTILINE;
                case 'x' -> Pattern.COMMENTS;
                case 'q' -> 0;
                default -> throw new ExprEvalException("Unknown flag");
            };
        }
        try {
            return new GuardedRegex(flags.contains("q") ? Pattern.quote(regex) : regex, mask, budget);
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
