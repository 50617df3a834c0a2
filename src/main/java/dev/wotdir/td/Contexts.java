package dev.wotdir.td;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import java.util.Optional;
import java.util.Set;

/** The JSON-LD contexts that the standards name, and the keywords of JSON-LD. */
public final class Contexts {
    public static final String TD_1_0 = "https://www.w3.org/2019/wot/td/v1";
    public static final String TD_1_1 = "https://www.w3.org/2022/wot/td/v1.1";
    public static final String DISCOVERY = "https://www.w3.org/2022/wot/discovery";

    public static final Set<String> KEYWORDS = Set.of(("@base @container @context @direction @graph @id @import "
                    + "@included @index @json @language @list @nest @none @prefix @propagate @protected @reverse @set "
                    + "@type @value @version @vocab")
            .split(" ", -1));

    private static final JsonNode PREFIXES = Json.resource("/context/prefixes.json");

    private static final Set<String> IRI_SCHEMES = Set.of("urn", "did", "tag", "mailto", "tel", "data", "dtmi");

    private Contexts() {}

    /** Whether the standards' contexts define this prefix, or it is the scheme of absolute IRIs. */
    public static boolean isStandardPrefix(String prefix) {
        return PREFIXES.has(prefix) || IRI_SCHEMES.contains(prefix);
    }

    public static boolean names(JsonNode document, String context) {
        return Json.strings(document.path("@context")).contains(context);
    }

    /** The language of the document's plain titles and descriptions, if it declares one. */
    public static Optional<String> defaultLanguage(JsonNode document) {
        return Json.oneOrMany(document.path("@context")).stream()
                .flatMap(entry -> Json.strings(entry.path("@language")).stream())
                .reduce((first, later) -> later);
    }
}
