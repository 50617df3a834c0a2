package dev.wotdir.cli.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.cli.io.Inputs;
import dev.wotdir.json.Json;
import dev.wotdir.outbound.LinkHeader;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Optional;

/** A directory's response, read to its end. */
public record Reply(HttpResponse<?> head, String text) {
    /** A search result holds TDs inside a few levels of its own. */
    private static final int MAX_NESTING = Inputs.MAX_NESTING + 10;

    static Reply of(HttpResponse<?> head, byte[] body) {
        return new Reply(head, new String(body, UTF_8));
    }

    public int status() {
        return head.statusCode();
    }

    public boolean isSuccess() {
        return status() / 100 == 2;
    }

    public Optional<String> header(String name) {
        return head.headers().firstValue(name);
    }

    /** The address of the next page. */
    public Optional<String> next() {
        return LinkHeader.next(head.headers().allValues("Link"), head.uri());
    }

    /** Empty if the body is something else. */
    public Optional<JsonNode> json() {
        try {
            return Optional.of(Json.parse(text, MAX_NESTING));
        } catch (Refusal notJson) {
            return Optional.empty();
        }
    }

    /** Why the request failed. */
    public String why() {
        return status() / 100 == 3
                ? "it redirects to " + header("Location").orElse("another address") + "."
                : why(status(), json().orElseGet(Json::object));
    }

    /** The reason that some Problem Details give. */
    public static String why(int status, JsonNode problem) {
        List<String> mistakes = problem.path(problem.has("breaking") ? "breaking" : "validationErrors")
                .valueStream()
                .map(mistake -> mistake.path("field").asText() + " "
                        + mistake.path("description").asText())
                .toList();
        return mistakes.size() > 1
                ? String.join("; ", mistakes)
                : problem.path("detail").asText("status " + status);
    }
}
