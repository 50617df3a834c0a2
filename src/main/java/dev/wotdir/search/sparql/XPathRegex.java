package dev.wotdir.search.sparql;

import dev.wotdir.search.GuardedRegex;
import dev.wotdir.search.QueryBudget;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * Translates XPath regular expressions, which SPARQL uses, to Java's. Java-only syntax such as {@code \b} or
 * {@code (?i)} passes through unchanged.
 */
final class XPathRegex {
    private static final Pattern TOKEN = Pattern.compile(
            "\\\\Q.*?(?:\\\\E|$)|\\\\[pP]\\{[^}]{0,80}+}|\\\\.|\\(\\?[a-zA-Z-]++[:)]|-\\[|\\[\\^?+|&&(?=\\[)|.",
            Pattern.DOTALL);

    /** A pattern with these flags keeps Java's meaning of the dot and the dollar sign. */
    private static final Pattern INLINE_FLAGS = Pattern.compile("\\(\\?[a-zA-Z-]{0,16}[smx][a-zA-Z-]{0,16}[:)]");

    private static final String NAME_START =
            ":A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\x{2FF}\\x{370}-\\x{37D}\\x{37F}-\\x{1FFF}"
                    + "\\x{200C}\\x{200D}\\x{2070}-\\x{218F}\\x{2C00}-\\x{2FEF}\\x{3001}-\\x{D7FF}\\x{F900}-\\x{FDCF}"
                    + "\\x{FDF0}-\\x{FFFD}\\x{10000}-\\x{EFFFF}";

    /** The members of each class escape. The upper-case escape matches all other characters. */
    private static final Map<String, String> CLASSES = Map.of(
            "\\w", "\\p{L}\\p{M}\\p{N}\\p{S}",
            "\\d", "\\p{Nd}",
            "\\s", "\\x20\\t\\n\\r",
            "\\i", NAME_START,
            "\\c", NAME_START + "\\-.0-9\\xB7\\x{300}-\\x{36F}\\x{203F}\\x{2040}");

    /** The estimated memory of a compiled pattern. Translating a class escape can make it a hundred times longer. */
    private static final long BYTES_PER_CHARACTER = 16;

    /** A class that is open: where it starts in the translation, and whether another is subtracted from it. */
    private record OpenClass(int start, boolean subtracts) {}

    private final String flags;
    private final boolean hasInlineFlags;
    private final StringBuilder java = new StringBuilder();
    private final Deque<OpenClass> classes = new ArrayDeque<>();

    private XPathRegex(String regex, String flags) {
        this.flags = flags;
        this.hasInlineFlags = INLINE_FLAGS.matcher(regex).find();
    }

    /** @throws PatternSyntaxException if the expression or a flag is malformed */
    static GuardedRegex compile(String regex, String flags, QueryBudget budget) {
        if (!flags.matches("[ismxq]*+")) {
            throw new PatternSyntaxException("Unknown flag", flags, -1);
        }
        int mask = Pattern.UNIX_LINES
                | (flags.contains("i") ? Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE : 0)
                | (flags.contains("s") ? Pattern.DOTALL : 0)
                | (flags.contains("m") ? Pattern.MULTILINE : 0);
        if (flags.contains("q")) {
            return new GuardedRegex(Pattern.quote(regex), mask, budget);
        }
        XPathRegex translation = new XPathRegex(regex, flags);
        for (Matcher tokens = TOKEN.matcher(regex); tokens.find(); ) {
            translation.add(tokens.group());
            budget.allow(BYTES_PER_CHARACTER * translation.java.length());
        }
        return new GuardedRegex(translation.java.toString(), mask, budget);
    }

    private void add(String token) {
        if (token.equals("-[")) {
            subtract();
        } else if (token.startsWith("[")) {
            classes.push(new OpenClass(java.length(), false));
            java.append(token);
        } else if (token.equals("]") && !classes.isEmpty()) {
            java.append(classes.pop().subtracts() ? "]]" : "]");
        } else if (token.startsWith("\\")) {
            java.append(escape(token));
        } else {
            java.append(classes.isEmpty() ? outsideClass(token) : token.equals("&") ? "\\&" : token);
        }
    }

    /** {@code [a-z-[aeiou]]} becomes {@code [[a-z]&&[^[aeiou]]]}. */
    private void subtract() {
        if (classes.isEmpty()) {
            java.append('-');
        } else {
            int start = classes.pop().start();
            java.insert(start, '[').append("]&&[^");
            classes.push(new OpenClass(start, true));
        }
        add("[");
    }

    private String outsideClass(String token) {
        return switch (token) {
            case "." -> flags.contains("s") || hasInlineFlags ? token : "[^\\n\\r]";
            case "$" -> flags.contains("m") || hasInlineFlags ? token : "\\z";
            case " ", "\t", "\n", "\r" -> flags.contains("x") ? "" : token;
            default -> token;
        };
    }

    private String escape(String token) {
        String members = token.length() == 2 ? CLASSES.get(token.toLowerCase(Locale.ROOT)) : null;
        if (members != null) {
            return (Character.isUpperCase(token.charAt(1)) ? "[^" : "[") + members + "]";
        }
        if (token.matches("\\\\[pP]\\{Is.+}")) {
            String block =
                    token.substring("\\p{Is".length(), token.length() - 1).replaceFirst("^PrivateUse$", "$0Area");
            return isBlock(block) ? token.substring(0, 2) + "{In" + block + "}" : token;
        }
        boolean category = token.matches("\\\\[pP]\\{L[lut]}");
        return category && classes.isEmpty() ? "(?-i:" + token + ")" : token; // the flag i must not apply to these
    }

    private static boolean isBlock(String name) {
        try {
            return Character.UnicodeBlock.forName(name) != null;
        } catch (IllegalArgumentException unknown) {
            return false;
        }
    }
}
