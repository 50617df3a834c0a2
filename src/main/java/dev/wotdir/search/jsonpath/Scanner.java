package dev.wotdir.search.jsonpath;

import dev.wotdir.Refusal;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the tokens of a query from left to right, and knows where a mistake is. */
final class Scanner {
    private static final long MAX_INTEGER = (1L << 53) - 1;
    private static final Pattern INTEGER = Pattern.compile("0|-?[1-9]\\d*+");
    private static final Pattern HEX = Pattern.compile("\\p{XDigit}{4}");

    private final String text;
    private int at;

    Scanner(String text) {
        this.text = text;
    }

    int position() {
        return at;
    }

    void backTo(int position) {
        at = position;
    }

    boolean atEnd() {
        return at == text.length();
    }

    boolean sees(String token) {
        return text.startsWith(token, at);
    }

    boolean take(String token) {
        boolean seen = sees(token);
        at += seen ? token.length() : 0;
        return seen;
    }

    /** Consumes a token and the blanks around it. If the token is not there, it consumes nothing. */
    boolean takeSpaced(String token) {
        int before = at;
        if (skipBlanks().take(token)) {
            skipBlanks();
            return true;
        }
        at = before;
        return false;
    }

    Optional<String> take(Pattern token) {
        Matcher matcher = token.matcher(text).region(at, text.length());
        if (!matcher.lookingAt()) {
            return Optional.empty();
        }
        at = matcher.end();
        return Optional.of(matcher.group());
    }

    void expect(String token) {
        if (!take(token)) {
            throw expected("'" + token + "'");
        }
    }

    Scanner skipBlanks() {
        while (!atEnd() && " \t\n\r".indexOf(text.charAt(at)) >= 0) {
            at++;
        }
        return this;
    }

    OptionalLong integer() {
        Optional<String> digits = take(INTEGER);
        if (digits.isPresent()
                && (digits.get().length() > 17 || Math.abs(Long.parseLong(digits.get())) > MAX_INTEGER)) {
            throw mistake("the integer is outside ±(2^53 - 1)");
        }
        return digits.stream().mapToLong(Long::parseLong).findFirst();
    }

    Optional<String> string() {
        if (!sees("'") && !sees("\"")) {
            return Optional.empty();
        }
        char quote = text.charAt(at++);
        StringBuilder value = new StringBuilder();
        while (!take(String.valueOf(quote))) {
            if (atEnd() || text.charAt(at) < ' ') {
                throw expected("the closing " + quote);
            }
            value.append(take("\\") ? escape(quote) : text.charAt(at++));
        }
        if (value.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
            throw mistake("the string has a lone surrogate");
        }
        return Optional.of(value.toString());
    }

    private char escape(char quote) {
        if (take("u")) {
            return (char) Integer.parseInt(take(HEX).orElseThrow(() -> expected("four hexadecimal digits")), 16);
        }
        int known = atEnd() ? -1 : ("bfnrt/\\" + quote).indexOf(text.charAt(at));
        if (known < 0) {
            throw expected("an escape");
        }
        at++;
        return ("\b\f\n\r\t/\\" + quote).charAt(known);
    }

    Refusal expected(String what) {
        String found = atEnd() ? "the end" : "'" + Character.toString(text.codePointAt(at)) + "'";
        return mistake("expected " + what + ", found " + found);
    }

    Refusal mistake(String what) {
        return Refusal.invalid(
                "The JSONPath query has a mistake at position " + (text.codePointCount(0, at) + 1) + ": " + what + ".");
    }
}
