package dev.wotdir.uri;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The expressions of an RFC 6570 template. Anything else, such as a stray brace, is literal text. */
public final class UriTemplate {
    /** The text between two braces. The operator of a simple expression is empty. */
    public record Expression(String operator, List<String> variables) {}

    private static final Pattern EXPRESSION = Pattern.compile("\\{([+#./;?&]?+)([^{}]*+)}");
    private static final Pattern MODIFIER = Pattern.compile("(?:\\*|:\\d{1,4})$");

    private UriTemplate() {}

    public static Set<String> variables(String template) {
        return EXPRESSION
                .matcher(template)
                .results()
                .flatMap(match -> expression(match).variables().stream())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    public static String replace(String template, Function<Expression, String> replacement) {
        return EXPRESSION
                .matcher(template)
                .replaceAll(match -> Matcher.quoteReplacement(replacement.apply(expression(match))));
    }

    private static Expression expression(MatchResult match) {
        List<String> variables = Stream.of(match.group(2).split(",", -1))
                .map(variable -> MODIFIER.matcher(variable.strip()).replaceFirst(""))
                .filter(variable -> !variable.isEmpty())
                .toList();
        return new Expression(match.group(1), variables);
    }
}
