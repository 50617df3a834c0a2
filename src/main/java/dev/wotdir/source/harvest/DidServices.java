package dev.wotdir.source.harvest;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.outbound.Answer;
import dev.wotdir.outbound.Call;
import dev.wotdir.uri.References;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The addresses of the TDs that a {@code did:web} document names. */
record DidServices(SourceClient client, AnswerReader reader) {
    private static final String ACCEPT = "application/did+ld+json, application/did+json, application/json";
    private static final Set<String> TYPES = Set.of("WotThing", "WotDirectory");

    List<String> of(String did) {
        Answer answer = client.successful(fetch(client.home()));
        JsonNode document = reader.parse(answer.text());
        if (!document.path("id").asText().equalsIgnoreCase(did)) {
            throw Refusal.invalid(
                    "The document at " + Call.withoutQuery(answer.url()) + " is not that of " + did + ".");
        }
        List<String> addresses = Json.oneOrMany(document.path("service")).stream()
                .filter(service -> Json.strings(service.path("type")).stream().anyMatch(TYPES::contains))
                .flatMap(service -> Json.strings(service.path("serviceEndpoint")).stream())
                .map(endpoint -> References.resolve(answer.url().toString(), endpoint))
                .distinct()
                .toList();
        if (addresses.isEmpty()) {
            throw Refusal.invalid("The document of " + did + " has no WotThing or WotDirectory service.");
        }
        return addresses;
    }

    /**
     * did:web specifies HTTPS, but HTTP is accepted on loopback. It is tried first there, since a plain HTTP server may
     * leave a TLS client waiting.
     */
    private Answer fetch(URI url) {
        if (url.getHost().matches("localhost|127(\\.\\d+){3}|\\[::1]")) {
            try {
                URI plain = URI.create(url.toString().replaceFirst("^https", "http"));
                Answer probe = fetchAt(plain); // sent without credentials, since the origin differs
                if (probe.status() != 400) {
                    client.moveHome(plain);
                    return probe.isSuccess() ? probe : fetchAt(plain);
                }
            } catch (Refusal refusal) {
                if (refusal.reason() != Refusal.Reason.REMOTE_FAILED) {
                    throw refusal;
                }
            }
        }
        return fetchAt(url);
    }

    private Answer fetchAt(URI url) {
        return client.get(url.toString(), ACCEPT, Map.of());
    }
}
