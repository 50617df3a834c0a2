package dev.wotdir.api.http;

import dev.wotdir.Refusal;
import dev.wotdir.backup.Backups;
import dev.wotdir.directory.view.Representation;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Parses media types and negotiates the type of a response. */
public final class MediaTypes {
    public static final String JSON = "application/json";
    public static final String TD = Representation.TD;
    public static final String JSON_LD = "application/ld+json";
    public static final String JSON_LINES = Backups.MEDIA_TYPE;
    public static final String MERGE_PATCH = "application/merge-patch+json";

    public static final String EVENT_STREAM = "text/event-stream";

    public static final List<String> TD_TYPES = List.of(TD, JSON_LD, JSON);

    private MediaTypes() {}

    /** A media type without its parameters, in lower case. If a client repeats the header, the first value counts. */
    public static String essence(String mediaType) {
        int end = 0;
        while (end < mediaType.length() && mediaType.charAt(end) != ';' && mediaType.charAt(end) != ',') {
            end++;
        }
        return mediaType.substring(0, end).strip().toLowerCase(Locale.ROOT);
    }

    public static Optional<String> parameter(String mediaType, String name) {
        if (mediaType.indexOf(';') < 0) {
            return Optional.empty();
        }
        return Stream.of(mediaType.split(";", -1))
                .skip(1)
                .map(parameter -> parameter.split("=", 2))
                .filter(pair -> pair.length == 2 && pair[0].strip().equalsIgnoreCase(name))
                .map(pair -> pair[1].replace("\"", "").strip())
                .findFirst();
    }

    /** The offered type with the highest weight in {@code Accept}. Ties go to the closer match, then the first. */
    public static String negotiate(HttpServerRequest request, List<String> offered) {
        String accept = String.join(",", request.headers().getAll("Accept"));
        if (accept.isBlank() || accept.equals("*/*")) {
            return offered.get(0);
        }
        String best = null;
        double bestScore = 0;
        for (String type : offered) {
            double score = score(type, accept.split(",", -1));
            if (score > bestScore) {
                best = type;
                bestScore = score;
            }
        }
        if (best == null) {
            throw new Refusal(
                    Refusal.Reason.NOT_ACCEPTABLE, "Accept must allow one of " + String.join(", ", offered) + ".");
        }
        return best;
    }

    /** The {@code q} value of one item in {@code Accept} or a similar header. */
    public static double weight(String item) {
        return parameter(item, "q")
                .filter(q -> q.matches("\\d?\\.?\\d+"))
                .map(Double::parseDouble)
                .orElse(1.0);
    }

    /** The weight of the most specific matching range, plus a tiny bonus for specificity that breaks ties. */
    private static double score(String type, String[] ranges) {
        List<String> matching = List.of("*/*", type.substring(0, type.indexOf('/')) + "/*", type);
        int closest = -1;
        double weight = 0;
        for (String range : ranges) {
            int closeness = matching.indexOf(essence(range));
            if (closeness > closest) {
                closest = closeness;
                weight = weight(range);
            }
        }
        return weight == 0 ? 0 : weight + closest / 10_000.0;
    }
}
