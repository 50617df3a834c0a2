package dev.wotdir.uri;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Resolves URI references by RFC 3986, section 5. {@link java.net.URI} refuses URI templates. */
public final class References {
    private static final Pattern PARTS = Pattern.compile(
            "(?:([A-Za-z][A-Za-z0-9+.-]*+):)?(//[^/?#]*+)?((?:[^?#{]++|\\{(?![?#&]))*+)(.*)", Pattern.DOTALL);
    private static final Pattern SCHEME = Pattern.compile("([A-Za-z][A-Za-z0-9+.-]*+):");

    private References() {}

    /** In lower case; absent from a relative reference. */
    public static Optional<String> scheme(String reference) {
        Matcher scheme = SCHEME.matcher(reference);
        return scheme.lookingAt() ? Optional.of(scheme.group(1).toLowerCase(Locale.ROOT)) : Optional.empty();
    }

    /** An {@code href} of a TD, resolved against its {@code base} if it has one. */
    public static String inThing(JsonNode td, String href) {
        return td.path("base").isTextual() ? resolve(td.path("base").textValue(), href) : href;
    }

    public static String resolve(String base, String reference) {
        Matcher from = PARTS.matcher(base);
        Matcher to = PARTS.matcher(reference);
        if (!from.matches() || !to.matches() || to.group(1) != null) {
            return reference;
        }
        String scheme = from.group(1) == null ? "" : from.group(1) + ":";
        if (to.group(2) != null) {
            return scheme + to.group(2) + withoutDots(to.group(3)) + to.group(4);
        }
        String origin = scheme + Objects.requireNonNullElse(from.group(2), "");
        String path = to.group(3);
        String rest = to.group(4);
        if (path.isEmpty()) {
            boolean keepsQuery = rest.isEmpty() || rest.startsWith("#");
            return origin + from.group(3) + (keepsQuery ? from.group(4).split("#", -1)[0] : "") + rest;
        }
        String folder = from.group(2) != null && from.group(3).isEmpty()
                ? "/"
                : from.group(3).substring(0, from.group(3).lastIndexOf('/') + 1);
        return origin + withoutDots(path.startsWith("/") ? path : folder + path) + rest;
    }

    private static String withoutDots(String path) {
        Deque<String> kept = new ArrayDeque<>();
        String[] segments = path.split("/", -1);
        for (int i = 0; i < segments.length; i++) {
            if (!segments[i].equals(".") && !segments[i].equals("..")) {
                kept.add(segments[i]);
                continue;
            }
            if (segments[i].equals("..") && kept.size() > (path.startsWith("/") ? 1 : 0)) {
                kept.removeLast();
            }
            if (i == segments.length - 1) {
                kept.add("");
            }
        }
        return String.join("/", kept);
    }
}
