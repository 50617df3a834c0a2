package dev.wotdir.search;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A regular expression whose matching ends with the query's budget, however much it backtracks. */
public final class GuardedRegex {
    /** What a pattern is made of, as far as finding its groups goes: quotes, escapes, inline flags, single characters. */
    private static final Pattern TOKEN =
            Pattern.compile("\\\\Q.*?(?:\\\\E|$)|\\\\c?.|\\[\\^?]?|\\(\\?[a-zA-Z-]*\\)|.", Pattern.DOTALL);

    private final Pattern pattern;
    private final Budget budget;

    /** @throws PatternSyntaxException if it is no regular expression */
    public GuardedRegex(String regex, int flags, Budget budget) {
        this.pattern = Pattern.compile(withProbes(regex), flags);
        this.budget = budget;
    }

    public Matcher matcher(String input) {
        return pattern.matcher(new Guarded(input, budget)).useTransparentBounds(true);
    }

    /**
     * A pattern such as {@code (|)(|)…} backtracks without ever reading a character. An empty lookahead at the end of
     * each branch changes no match, and asks the input for its length.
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

    private record Guarded(String text, Budget budget) implements CharSequence {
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
