package dev.wotdir.td;

import java.lang.Character.UnicodeScript;
import java.text.Normalizer;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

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

    /** Folds case. Converting to upper case first makes ß equal ss; İ, ẞ and the final sigma are special cases. */
    private static String fold(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKC)
                .replace('İ', 'I')
                .replace('ẞ', 'ß')
                .toUpperCase(Locale.ROOT)
                .toLowerCase(Locale.ROOT)
                .replace('ς', 'σ');
    }

    private static Kind kindOf(int character) {
        int type = Character.getType(character);
        boolean mark = type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
        if (!mark && !Character.isLetterOrDigit(character)) {
            return Kind.SEPARATOR;
        }
        return character > 0x7F && (character == PROLONGED_SOUND_MARK || UNSPACED.contains(UnicodeScript.of(character)))
                ? Kind.UNSPACED
                : Kind.SPACED;
    }
}
