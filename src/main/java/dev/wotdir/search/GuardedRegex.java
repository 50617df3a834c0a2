package dev.wotdir.search;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A regular expression whose matching stops when the query is stopped, however much it backtracks. */
public final class GuardedRegex {
    /** Splits a pattern just enough to find its groups: quotes, escapes, inline flags and single characters. */
    private static final Pattern TOKEN =
            Pattern.compile("\\\\Q.*?(?:\\\\E|$)|\\\\c?.|\\[\\^?]?|\\(\\?[a-zA-Z-]*\\)|.", Pattern.DOTALL);

    private final Pattern pattern;
    private final QueryBudget budget;

    /** @throws PatternSyntaxException if the expression is malformed */
    public GuardedRegex(String regex, int flags, QueryBudget budget) {
        this.pattern = Pattern.compile(withProbes(regex), flags);
        this.budget = budget;
    }

    public Matcher matcher(String input) {
        return pattern.matcher(new Guarded(input, budget)).useTransparentBounds(true);
    }

    /**
     * A pattern such as {@code (|)(|)…} backtracks without reading any character, and so without a budget check. An
     * empty lookahead at the end of each branch changes no match, but calls {@code length()}, which checks.
     */
    private static String withProbes(String regex) {
        StringBuilder probed = new StringBuilder();
        int classDepth = 0;
        for (Matcher tokens = TOKEN.matcher(regex); tokens.find(); ) {
            String token = tokens.group();
            if (token.startsWith("[")) {
                classDepth++;
            } else if (token.equals("]") && classDepth > 0) {
                classDepth--;
            } else if (classDepth == 0
                    && (token.equals(")") || token.equals("|") || token.equals("^") || token.equals("$"))) {
                probed.append("(?=)");
            }
            probed.append(token);
        }
        return probed.toString();
    }

    private record Guarded(String text, QueryBudget budget) implements CharSequence {
        @Override
        public int length() {
            budget.check();
            return text.length();
        }

        @Override
        public char charAt(int index) {
            budget.check();
            return text.charAt(index);
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.substring(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
