package dev.wotdir.source;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.MockServer.Reply;
import dev.wotdir.testing.MockServer.Request;
import dev.wotdir.testing.Samples;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Other directories and gateways, which npm and Debian lack. Each answers as its source code does at the named commit. */
final class Peers {
    private Peers() {}

    private static Reply answer(String type, JsonNode body, String... link) {
        Map<String, String> headers = new HashMap<>(Map.of("Content-Type", type));
        Stream.of(link).forEach(value -> headers.put("Link", value));
        return new Reply(200, Json.text(body), headers);
    }

    private static Reply directory(String members, String thingsHref) {
        ObjectNode td =
                aLamp("'title': 'Directory', '@type': 'ThingDirectory', 'properties': {'things': {'forms': [{'href': '"
                        + thingsHref + "'}]}}");
        return answer("application/td+json", td.<ObjectNode>without("id").setAll(json("{" + members + "}")));
    }

    private static OptionalInt number(Request request, String regex) {
        Matcher found = Pattern.compile(regex).matcher(request.path());
        return found.find() ? OptionalInt.of(Integer.parseInt(found.group(1))) : OptionalInt.empty();
    }

    private static ArrayNode slice(List<ObjectNode> tds, int offset, int limit) {
        return Json.array().addAll(tds.stream().skip(offset).limit(limit).toList());
    }

    private static String origin(Request request) {
        return "http://" + request.header("Host");
    }

    /** WoT Hive d8bdaf1: its TD has no id or base, and its next link lacks {@code /api}. */
    static MockServer hive(List<ObjectNode> tds) {
        return new MockServer(request -> {
            if (request.path().equals("/.well-known/wot")) {
                return directory(
                        "'events': {'thingCreation': {'forms': [{'href': '/events/create{?diff}'}]}}",
                        "/api/things{?offset,limit,sort_by,sort_order}");
            }
            if (!request.path().matches("/api/things(\\?.*)?")) {
                return request.path().equals("/")
                        ? new Reply(302, "", "Location", "/api/things")
                        : new Reply(404, "{\"message\":\"error\"}");
            }
            int offset = number(request, "offset=(\\d+)").orElse(0);
            int limit = number(request, "limit=(\\d+)").orElse(Integer.MAX_VALUE);
            ArrayNode page = slice(tds, offset, limit);
            return page.size() == limit
                    ? answer(
                            "application/ld+json",
                            page,
                            "</things?offset=" + (offset + limit) + "&limit=" + limit + ">; rel=\"next\"")
                    : answer("application/ld+json", page);
        });
    }

    /** TinyIoT fbec084: no TD of its own, no next link, and at most 100 in a page. */
    static MockServer tinyIot(List<ObjectNode> tds) {
        return new MockServer(request -> {
            OptionalInt limit = number(request, "limit=(\\d+)");
            if (!request.path().matches("/things(\\?.*)?")) {
                return request.path().equals("/") ? new Reply(200, "<html>") : new Reply(404, "");
            }
            return limit.orElse(0) > 100
                    ? new Reply(500, "")
                    : answer("application/ld+json", slice(tds, 0, limit.orElse(Integer.MAX_VALUE)));
        });
    }

    /** Zion a98e8a5: it ignores {@code limit}. Its event stream is left out. */
    static MockServer zion(List<ObjectNode> tds) {
        return new MockServer(request -> request.path().equals("/.well-known/wot")
                ? directory("'base': '" + origin(request) + "'", "/things{?offset,limit,format,sort_by,sort_order}")
                : request.path().matches("/things(\\?.*)?")
                        ? answer("application/ld+json", Json.array().addAll(tds))
                        : new Reply(404, ""));
    }

    /** Eclipse Ditto 4e35768 behind its nginx, for {@code ditto:ditto}: TDs only for exactly their media type, in pages of 25. */
    static MockServer ditto(List<ObjectNode> tds) {
        return new MockServer(request -> {
            if (request.path().equals("/.well-known/wot")) {
                return directory(
                        "'id': 'urn:ditto:wot:thing-directory', 'base': '" + origin(request) + "/'",
                        "api/2/things{?offset,limit}");
            }
            if (!request.path().startsWith("/api/2/things")) {
                return new Reply(200, "<html>");
            }
            if (!request.header("Authorization").equals("Basic ZGl0dG86ZGl0dG8=")) {
                return new Reply(401, "");
            }
            boolean exact = request.header("Accept").equals("application/td+json");
            String type = exact ? "application/td+json" : "application/json";
            List<ObjectNode> shown = exact
                    ? tds
                    : tds.stream()
                            .map(td -> json("{'policyId': 'a:b', 'attributes': {}}")
                                    .put("thingId", Samples.id(td)))
                            .toList();
            if (request.path().startsWith("/api/2/things/")) {
                return request.path().endsWith("/org.example:first") ? answer(type, shown.get(0)) : new Reply(404, "");
            }
            int offset = number(request, "cursor\\((\\d+)").orElse(0);
            return offset + 25 < shown.size()
                    ? answer(
                            type,
                            slice(shown, offset, 25),
                            "</api/2/things?option=cursor(" + (offset + 25) + ")>; rel=next")
                    : answer(type, slice(shown, offset, 25));
        });
    }

    /** The WebThings gateway, 1.1.0 or 2.0.0, with one plug: its home page for whoever would take HTML or no plain JSON. */
    static MockServer gateway(int version, String token) {
        return new MockServer(request -> {
            String accept = request.header("Accept");
            if (accept.isEmpty()
                    || accept.contains("*/*")
                    || !accept.contains(version == 1 ? "application/json" : "json")) {
                return new Reply(200, "<html>");
            }
            if (version == 2 && request.path().matches("/(\\.well-known/wot)?")) {
                return directory("'id': '%s', 'base': '%1$s'".formatted(origin(request)), "/things");
            }
            if (!request.path().matches("/things(\\?.*)?")) {
                return new Reply(404, "");
            }
            if (!request.header("Authorization").equals("Bearer " + token)
                    && !request.path().endsWith("jwt=" + token)) {
                return new Reply(401, "");
            }
            return answer("application/json", Json.array().add(json("""
                    {'@context': %s, 'id': '%s/things/plug', 'base': '%2$s/', 'href': '/things/plug', 'title': 'Plug', 'layoutIndex': 0,
                     'securityDefinitions': {'oauth2_sc': {'scheme': 'oauth2', 'flow': 'code', 'authorization': '%2$s/oauth/authorize'}},
                     'security': 'oauth2_sc', 'properties': {'on': {'type': 'boolean', '%s': [{'href': '/things/plug/properties/on'}]}}}
                    """.formatted(
                            version == 1
                                    ? "'https://webthings.io/schemas'"
                                    : "['https://www.w3.org/2022/wot/td/v1.1', 'https://webthings.io/schemas']",
                            origin(request),
                            version == 1 ? "links" : "forms"))));
        });
    }
}
