package dev.wotdir.directory.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.bytes.Bytes;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.Languages;
import dev.wotdir.td.rdf.GraphText;
import dev.wotdir.thing.history.HistoryPoint;
import dev.wotdir.uri.QueryParameters;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A form in which a Thing can be read.
 *
 * @param point asks for an earlier version
 * @param languages replaces titles and descriptions by their translations
 * @param defaults true fills in the default values, and false removes them
 * @param retrieved adds the time of the read to the registration
 */
public record Representation(
        String mediaType,
        Optional<HistoryPoint> point,
        Optional<Languages> languages,
        Optional<Boolean> defaults,
        boolean retrieved) {
    public static final String TD = DocumentKind.TD_TYPE;
    static final String TURTLE = GraphText.TURTLE;
    static final String OPENAPI_YAML = "application/vnd.oai.openapi";
    static final String OPENAPI_JSON = OPENAPI_YAML + "+json";

    private static final List<String> TD_TYPES = List.of(TD, "application/json", "application/ld+json");

    /** The default comes first. */
    public static final List<String> MEDIA_TYPES = Stream.concat(
                    TD_TYPES.stream(), Stream.of(TURTLE, OPENAPI_JSON, OPENAPI_YAML))
            .toList();

    /** Reads the query parameters. {@code acceptLanguage} is called only for {@code language=auto}. */
    public static Representation of(
            String mediaType, QueryParameters query, Supplier<Optional<String>> acceptLanguage) {
        Optional<String> languages =
                query.text("language").flatMap(list -> list.equals("auto") ? acceptLanguage.get() : Optional.of(list));
        Optional<Boolean> defaults = query.oneOf("defaults", "true", "false").map(Boolean::parseBoolean);
        Optional<HistoryPoint> point = HistoryPoint.parse(query.text("revision"), query.text("at"));
        return new Representation(mediaType, point, languages.map(Languages::parse), defaults, query.flag("retrieved"));
    }

    /** Whether the stored text can be served without parsing it. */
    boolean isVerbatim() {
        return languages.isEmpty() && defaults.isEmpty() && !retrieved && TD_TYPES.contains(mediaType);
    }

    /** Distinguishes this representation in an ETag. Caches keep these tags, so the text must stay as it is. */
    String tagSuffix(Optional<Instant> now) {
        if (isVerbatim() && mediaType.equals(TD)) {
            return "";
        }
        String text = "ThingView[mediaType=%s, languages=%s, defaults=%s, retrieved=%s] %s"
                .formatted(mediaType, languages, defaults, retrieved, now);
        return "." + Bytes.checksumInHex(text.getBytes(UTF_8));
    }
}
