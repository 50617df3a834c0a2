package dev.wotdir.td.rdf.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.bytes.Sha256;
import dev.wotdir.td.Contexts;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.jspecify.annotations.Nullable;

/** Checks whether a string is an IRI that every RDF syntax can write, and repairs those that are not. */
public final class Iris {
    /** RFC 3987's characters for a host name, without the spaces and rare planes that some parsers refuse. */
    private static final String PLAIN = "a-zA-Z0-9\\-._~!$\\&'()*+,;=%"
            + "[\\x{A1}-\\x{D7FF}\\x{F900}-\\x{FDCF}\\x{FDF0}-\\x{FFEF}\\x{10000}-\\x{1FFFD}\\x{20000}-\\x{2FFFD}&&\\P{Z}]";

    private static final String TAIL = "[" + PLAIN + ":@/?]";
    private static final String AUTHORITY =
            "(?:[" + PLAIN + ":]*+@)?+(?:\\[[0-9a-fA-F:.]++]|[" + PLAIN + "]*+)(?::[0-9]*+)?+(?![^/?#])";
    private static final Pattern AFTER_SCHEME =
            Pattern.compile("(?://(?!\\z)" + AUTHORITY + "|(?!//|#|\\z))" + TAIL + "*+(?:#" + TAIL + "*+)?");
    /** A subset of the above that covers most IRIs, and is several times quicker to match. */
    private static final Pattern COMMON_AFTER_SCHEME =
            Pattern.compile("(?://[\\w.-]++(?::\\d++)?+(?![^/#])|\\w)[\\w./:-]*+(?:#[\\w./:-]*+)?");

    private static final Pattern STRAY_PERCENT = Pattern.compile("%(?![0-9a-fA-F]{2})");
    private static final Pattern ILLEGAL = Pattern.compile("(?!" + TAIL + ")(?s:.)|" + STRAY_PERCENT.pattern());
    private static final Pattern KEYWORD = Pattern.compile("@[a-zA-Z]{1,64}");

    // Parsers resolve these two forms against their base, and so would read a different IRI than was written.
    private static final Pattern RELATIVE_FILE = Pattern.compile("(?i:file:(?!//))");
    private static final Pattern DOT_SEGMENT = Pattern.compile("[^?#]*?[:/]\\.\\.?(?![^/?#])");

    private Iris() {}

    /** Has the form of a JSON-LD keyword, known or not. */
    public static boolean isKeyword(String text) {
        return text.startsWith("@") && KEYWORD.matcher(text).matches();
    }

    public static boolean isKnownKeyword(String text) {
        return Contexts.KEYWORDS.contains(text);
    }

    public static boolean isBlank(String text) {
        return text.startsWith("_:");
    }

    /** Whether it is neither an absolute IRI, a blank node nor a keyword. */
    public static boolean isRelative(String text) {
        return !hasScheme(text) && !isBlank(text) && !isKeyword(text);
    }

    public static boolean hasScheme(String text) {
        int colon = text.indexOf(':');
        for (int at = 0; at < colon; at++) {
            char c = text.charAt(at);
            boolean letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
            if (!letter && (at == 0 || "0123456789+.-".indexOf(c) < 0)) {
                return false;
            }
        }
        return colon > 0;
    }

    public static boolean isWellFormed(String iri) {
        return hasScheme(iri)
                && (matchesAfterScheme(COMMON_AFTER_SCHEME, iri) || matchesAfterScheme(AFTER_SCHEME, iri))
                && (iri.indexOf('%') < 0 || !STRAY_PERCENT.matcher(iri).find())
                && (iri.indexOf('[') < 0 || hasValidAddress(iri))
                && !RELATIVE_FILE.matcher(iri).lookingAt()
                && !((iri.contains("/.") || iri.contains(":."))
                        && DOT_SEGMENT.matcher(iri).lookingAt());
    }

    private static boolean matchesAfterScheme(Pattern pattern, String iri) {
        return pattern.matcher(iri).region(iri.indexOf(':') + 1, iri.length()).matches();
    }

    private static boolean hasValidAddress(String iri) {
        try {
            return new URI(iri).getHost() != null;
        } catch (URISyntaxException malformed) {
            return false;
        }
    }

    /** The IRI with its illegal characters percent-encoded, or null if it is still invalid. */
    public static @Nullable Node repaired(String iri) {
        if (isWellFormed(iri)) {
            return NodeFactory.createURI(iri);
        }
        if (!hasScheme(iri)) {
            return null;
        }
        int hash = iri.indexOf('#');
        String encoded =
                hash < 0 ? encode(iri) : encode(iri.substring(0, hash)) + "#" + encode(iri.substring(hash + 1));
        return isWellFormed(encoded) ? NodeFactory.createURI(encoded) : null;
    }

    private static String encode(String part) {
        HexFormat escapes = HexFormat.of().withPrefix("%").withUpperCase();
        return ILLEGAL.matcher(part)
                .replaceAll(illegal -> escapes.formatHex(illegal.group().getBytes(UTF_8)));
    }

    /** An IRI that is unique to this Thing. It is a hash, so its form and length do not depend on the id. */
    public static String privateTo(String thingId) {
        return "urn:wotdir:" + Sha256.hex(thingId).substring(0, 32);
    }
}
