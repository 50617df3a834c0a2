package dev.wotdir.testing;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;

/** A directory as one of its protocols offers it. Every method throws {@link Refused} when the directory says no. */
public interface FrontEnd {
    /** Returns the id. */
    String create(JsonNode td);

    void put(JsonNode td);

    Optional<JsonNode> find(String id);

    void patch(String id, JsonNode patch);

    void delete(String id);

    /** What {@link #patchIf} takes to mean "as it is now". */
    String version(String id);

    void patchIf(String id, JsonNode patch, String version);

    default JsonNode get(String id) {
        return find(id).orElseThrow();
    }

    /** Puts a TD and returns its id. */
    default String register(JsonNode td) {
        put(td);
        return Samples.id(td);
    }

    /** A refusal, under GraphQL's name for its cause. */
    final class Refused extends RuntimeException {
        public final String code;
        public final List<String> fields;

        public Refused(String code, String message, JsonNode validationErrors) {
            super(code + ": " + message);
            this.code = code;
            this.fields = validationErrors.findValuesAsText("field");
        }

        public static Refused of(JsonNode problem) {
            int status = problem.required("status").asInt();
            String code = switch (status) {
                case 400 -> "INVALID";
                case 401 -> "UNAUTHENTICATED";
                case 403 -> "FORBIDDEN";
                case 404 -> "NOT_FOUND";
                case 409, 412 -> "CONFLICT";
                case 410 -> "GONE";
                case 503 -> "UNAVAILABLE";
                default -> "HTTP " + status;
            };
            return new Refused(code, problem.required("detail").asText(), problem.path("validationErrors"));
        }
    }
}
