package dev.wotdir.td.model;

import dev.wotdir.Refusal;
import dev.wotdir.uri.Percent;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The names of stored models. A name is a path, and is never a URL, since it has no colon. */
public final class ModelNames {
    /** Where a directory serves its models. */
    public static final String PATH = "/models/";

    private static final int MAX_LENGTH = 500;
    private static final String FIRST = "\\p{L}\\p{N}_@";
    private static final String LATER = FIRST + "\\p{M} .+~(),=&-";
    private static final Pattern SEGMENT = Pattern.compile("[" + FIRST + "][" + LATER + "]*+");
    private static final Pattern UNFIT = Pattern.compile("^[^" + FIRST + "]|^$|[^" + LATER + "]");
    private static final Pattern ESCAPE = Pattern.compile("%\\p{XDigit}{2}");

    private ModelNames() {}

    public static boolean isValid(String name) {
        return name.length() <= MAX_LENGTH && Stream.of(name.split("/", -1)).allMatch(SEGMENT.asMatchPredicate());
    }

    /** Returns the name, or throws a {@link Refusal}. */
    public static String require(String name) {
        if (!isValid(name)) {
            throw Refusal.invalid("A model's name is a path of up to " + MAX_LENGTH
                    + " letters, digits, spaces and _ @ . + ~ ( ) , = & -, whose segments start with a letter, a digit,"
                    + " _ or @, unlike " + Refusal.quote(name) + ".");
        }
        return name;
    }

    /** Any text as one segment, with an underscore for each character that a name may not have. */
    public static String segmentFor(String text) {
        return UNFIT.matcher(text).replaceAll("_");
    }

    /** Whether a relative reference has a whole name, as it stands in a model's path here: with escaped slashes. */
    static boolean isWhole(String reference) {
        return reference.contains("%2F") || reference.contains("%2f");
    }

    public static String lastSegment(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    /** The ways in which links write a name: unescaped, or with all, most or only the required characters escaped. */
    public static Set<String> spellings(String name) {
        String all = Percent.encode(name);
        String likeJavaScript = all.replace("%7E", "~").replace("%28", "(").replace("%29", ")");
        return Stream.of(name, all, all.replace("%7E", "~"), likeJavaScript, Percent.encodePath(name))
                .flatMap(text -> Stream.of(text.replace("/", "%2F"), text.replace("%2F", "/")))
                .flatMap(text -> Stream.of(
                        text,
                        ESCAPE.matcher(text).replaceAll(escape -> escape.group().toLowerCase(Locale.ROOT))))
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
