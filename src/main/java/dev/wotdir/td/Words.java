package dev.wotdir.td;

import dev.wotdir.Shortening;
import java.lang.Character.UnicodeScript;
import java.text.Normalizer;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Splits text into words for the {@code q} filter, here rather than in SQL so that no result depends on a server's
 * locale. Scripts that are written without spaces are split into overlapping pairs of characters.
 */
public final class Words {
    private static final Set<UnicodeScript> UNSPACED = EnumSet.of(
            UnicodeScript.HAN,
            UnicodeScript.HIRAGANA,
            UnicodeScript.KATAKANA,
            UnicodeScript.HANGUL,
            UnicodeScript.THAI,
            UnicodeScript.LAO,
            UnicodeScript.KHMER,
            UnicodeScript.MYANMAR);
    /** The marks of Latin, Greek and Cyrillic, and the optional ones of Hebrew and Arabic. Others are part of a word. */
    private static final Pattern ACCENTS = Pattern.compile("[\\u0300-\\u036F\\u0591-\\u05C7\\u064B-\\u065F\\u0670]");

    /** The letters that Unicode does not decompose. */
    private static final Map<Character, String> PLAIN_LETTERS =
            Map.of('ø', "o", 'ł', "l", 'đ', "d", 'ð', "d", 'ħ', "h", 'ŧ', "t", 'æ', "ae", 'œ', "oe", 'þ', "th");

    private static final int MAX_PREFIX_LENGTH = 500;

    private static final int PROLONGED_SOUND_MARK = 0x30FC;

    private enum Kind {
        SEPARATOR,
        SPACED,
        UNSPACED
    }

    private Words() {}

    /** Adds the words of a text. A query matches if all of its own are among them. */
    public static void collect(String text, Set<String> words) {
        String folded = fold(text);
        int start = 0;
        int previous = 0;
        Kind run = Kind.SEPARATOR;
        for (int at = 0; at <= folded.length(); ) {
            int character = at < folded.length() ? folded.codePointAt(at) : ' ';
            int next = at + Character.charCount(character);
            Kind kind = kindOf(character);
            if (kind != run) {
                if (run == Kind.SPACED) {
                    words.add(folded.substring(start, at));
                }
                start = at;
                previous = at;
                run = kind;
            }
            if (kind == Kind.UNSPACED) {
                words.add(folded.substring(at, next));
                words.add(folded.substring(previous, next));
                previous = at;
            }
            at = next;
        }
    }

    /** Words as {@code find} compares them: without accents, and cut to a length that PostgreSQL's index takes. */
    public static Set<String> withoutAccents(Set<String> words) {
        Set<String> plain = new LinkedHashSet<>();
        for (String word : words) {
            String bare = isAscii(word) ? word : withoutAccents(word);
            if (!bare.isEmpty()) {
                plain.add(Shortening.start(bare, MAX_PREFIX_LENGTH));
            }
        }
        return plain;
    }

    private static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 0x7F) {
                return false;
            }
        }
        return true;
    }

    private static String withoutAccents(String word) {
        String bare =
                ACCENTS.matcher(Normalizer.normalize(word, Normalizer.Form.NFD)).replaceAll("");
        StringBuilder plain = new StringBuilder();
        Normalizer.normalize(bare, Normalizer.Form.NFC)
                .chars()
                .forEach(c -> plain.append(PLAIN_LETTERS.getOrDefault((char) c, String.valueOf((char) c))));
        return plain.toString();
    }

    /** Folds case. Converting to upper case first makes ß equal ss; İ, ẞ and the final sigma are special cases. */
    public static String fold(String text) {
        if (isAscii(text)) {
            return text.toLowerCase(Locale.ROOT);
        }
        return Normalizer.normalize(text, Normalizer.Form.NFKC)
                .replace('İ', 'I')
                .replace('ẞ', 'ß')
                .toUpperCase(Locale.ROOT)
                .toLowerCase(Locale.ROOT)
                .replace('ς', 'σ');
    }

    private static Kind kindOf(int character) {
        if (character <= 0x7F) { // most text, and it has been folded to lower case
            boolean inWord = (character >= 'a' && character <= 'z') || (character >= '0' && character <= '9');
            return inWord ? Kind.SPACED : Kind.SEPARATOR;
        }
        int type = Character.getType(character);
        boolean mark = type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
        if (!mark && !Character.isLetterOrDigit(character)) {
            return Kind.SEPARATOR;
        }
        return character == PROLONGED_SOUND_MARK || UNSPACED.contains(UnicodeScript.of(character))
                ? Kind.UNSPACED
                : Kind.SPACED;
    }
}
