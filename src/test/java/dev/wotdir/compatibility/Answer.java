package dev.wotdir.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.HttpMethods;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;

/** An HTTP answer, and the rule for when today's counts as the same as a release's. */
record Answer(int status, Map<String, String> headers, String body) {
    /** The directory's own objects, to which later releases may add. Turtle counts as a graph, and all else byte for byte. */
    private static final Pattern MAY_GROW =
            Pattern.compile("/(sources.*|subscriptions.*|models|owners/.*|validate|ui/.*|\\.well-known/.*)");

    /** Members of those objects that have to be there, but whose values change with time or wording. */
    private static final Set<String> MAY_CHANGE = Set.of("lastSuccess", "lastError", "description", "version");

    static void assertSame(Map<Request, Answer> released, Map<Request, Answer> today) {
        List<String> differences = released.keySet().stream()
                .filter(request -> !released.get(request).isKeptBy(today.get(request), request))
                .map(request -> difference(request, released.get(request), today.get(request)))
                .toList();
        assertThat(released).isNotEmpty();
        assertThat(differences).as("answers that differ").isEmpty();
    }

    JsonNode json() {
        return Json.parse(body, 1000);
    }

    private boolean isKeptBy(Answer today, Request request) {
        if (status != today.status) {
            return false;
        }
        if (status >= 400) {
            return true;
        }
        if (MAY_GROW.matcher(request.path()).matches()) {
            return today.headers.keySet().containsAll(headers.keySet())
                    && (body.isEmpty()
                            || (isWithin(
                                            withoutCoapPort().json(),
                                            today.withoutCoapPort().json())
                                    && (json().isObject()
                                            || json().size() == today.json().size())));
        }
        if (hasCorrectedTags(request)) {
            return body.equals(today.body) && today.headers.keySet().containsAll(headers.keySet());
        }
        if (request.query().containsKey("retrieved")) {
            return withoutTimeOfReading().equals(today.withoutTimeOfReading());
        }
        if (!body.isEmpty() && request.query().containsKey("defaults")) {
            return withHttpMethods().equals(today.withHttpMethods());
        }
        boolean turtle =
                !body.isEmpty() && headers.getOrDefault("Content-Type", "").startsWith("text/turtle");
        return (turtle ? triples().isIsomorphicWith(today.triples()) : body.equals(today.body))
                && today.headers.entrySet().containsAll(headers.entrySet());
    }

    /** The Things of a model that stands for a URL: the tags of 0.1.0 stayed when that URL changed. */
    static boolean hasCorrectedTags(Request request) {
        return request.path().matches("/models/[^/]*dimmer/things");
    }

    /** Whether {@code today} has every member and item of {@code released}, at any depth. */
    static boolean isWithin(JsonNode released, JsonNode today) {
        if (released.isObject()) {
            return today.isObject()
                    && released.propertyStream()
                            .allMatch(member -> MAY_CHANGE.contains(member.getKey())
                                    ? member.getValue().getNodeType()
                                            == today.path(member.getKey()).getNodeType()
                                    : isWithin(member.getValue(), today.path(member.getKey())));
        }
        if (released.isArray()) {
            return today.isArray()
                    && released.valueStream()
                            .allMatch(item -> today.valueStream().anyMatch(any -> isWithin(item, any)));
        }
        // A URI template may gain variables at its end.
        return released.equals(today)
                || (released.asText().matches(".*\\{\\?[\\w,]+}")
                        && today.asText().startsWith(released.asText().replaceFirst("}$", ",")));
    }

    /** Two servers on one host cannot share that port, and each names its own in its TD. */
    private Answer withoutCoapPort() {
        return new Answer(status, headers, body.replaceAll("(coap://[^/:\"]+):\\d+", "$1"));
    }

    /** Without the links to security definitions, which 0.1.0 lacks. */
    private Graph triples() {
        Graph graph = RDFParser.fromString(body, Lang.TURTLE).toGraph();
        graph.remove(Node.ANY, NodeFactory.createURI("urn:wotdir:usesSecurityScheme"), Node.ANY);
        return graph;
    }

    /** 0.1.0 knew no default for {@code htv:methodName}. Filling it in on both sides changes nothing that has it. */
    private JsonNode withHttpMethods() {
        return HttpMethods.fill((ObjectNode) json());
    }

    private String withoutTimeOfReading() {
        return body.replaceAll("\"retrieved\":\"[^\"]+\"", "\"retrieved\":\"\"");
    }

    private static String difference(Request request, Answer released, Answer today) {
        int same = 0;
        while (same < Math.min(released.body.length(), today.body.length())
                && released.body.charAt(same) == today.body.charAt(same)) {
            same++;
        }
        int from = Math.max(0, same - 60);
        return "%n%s%n  release: %s%n  today:   %s".formatted(request, released.excerpt(from), today.excerpt(from));
    }

    private String excerpt(int from) {
        return "%d %s %.300s".formatted(status, headers, body.substring(from));
    }
}
