package dev.wotdir.search.jsonpath;

import dev.wotdir.search.GuardedRegex;
import dev.wotdir.search.QueryBudget;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** I-Regexp, RFC 9485, which {@code match} and {@code search} take, translated for Java. */
final class IRegexp {
    private static final String ESCAPE = "\\\\[()*+.?\\[\\\\\\]^{|}nrt-]|\\\\[pP]\\{[LMNPZSC][a-z]?}";
    private static final Pattern TOKEN = Pattern.compile("(?<quantifier>[*+?]|\\{\\d++(?:,\\d*+)?})|(?<set>\\[\\^?+(?:"
            + ESCAPE + "|[^\\[\\]\\\\])++])|" + ESCAPE + "|[^\\[\\]\\\\{}]");

    private IRegexp() {}

    /** Empty if the pattern is not a valid I-Regexp. Such a pattern matches nothing. */
    static Optional<GuardedRegex> compile(String regex, QueryBudget budget) {
        StringBuilder java = new StringBuilder();
        Matcher tokens = TOKEN.matcher(regex);
        boolean repeatable = false;
        for (int at = 0; at < regex.length(); at = tokens.end()) {
            if (!tokens.region(at, regex.length()).lookingAt() || (tokens.group("quantifier") != null && !repeatable)) {
                return Optional.empty();
            }
            String token = tokens.group();
            repeatable = tokens.group("quantifier") == null && !token.equals("(") && !token.equals("|");
            java.append(token.equals(".") ? "[^\\n\\r]" : token.equals("$") ? "\\z" : token.replace("&", "\\x26"));
        }
        try {
            return Optional.of(new GuardedRegex(java.toString(), 0, budget));
        } catch (PatternSyntaxException e) {
            return Optional.empty();
        }
    }
}
