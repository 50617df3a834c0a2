package dev.wotdir.api;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.asSent;
import static dev.wotdir.testing.Samples.json;
import static dev.wotdir.testing.Samples.newId;
import static dev.wotdir.testing.Samples.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.Contexts;
import dev.wotdir.testing.Concurrently;
import dev.wotdir.testing.FrontEnd;
import dev.wotdir.testing.FrontEnd.Refused;
import dev.wotdir.testing.Needs;
import dev.wotdir.testing.RestClient;
import dev.wotdir.testing.Samples;
import dev.wotdir.testing.SseClient;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the directory does, whichever protocol is spoken. Each front end runs this through a small subclass. */
public abstract class DirectoryBehaviour {
    protected final RestClient rest;

    protected DirectoryBehaviour() {
        this(new RestClient());
    }

    protected DirectoryBehaviour(RestClient rest) {
        this.rest = rest;
    }

    protected abstract FrontEnd directory();

    private static Refused refused(Runnable request) {
        return catchThrowableOfType(Refused.class, request::run);
    }

    @Test
    void aTdComesBackAsItWasSent() {
        ObjectNode td = aLamp("""
                'zebra': [1.0, 1.10, 1E+3, 18446744073709551617, 0.12345678901234567890123, 1e131071, 1e-16383],
                'apple': {'z': null, 'a': '温度 😀 \\n'}, '@id': 'urn:other'""");
        JsonNode stored = directory().get(directory().register(td));

        assertThat(asSent(stored)).isEqualTo(asSent(td));
        assertThat(Json.strings(stored.path("@context"))).containsExactly(Contexts.TD_1_1, Contexts.DISCOVERY);
        assertThat(rest.get(Samples.id(td))).isEqualTo(stored);
    }

    @Test
    void realTdsComeBackAsTheyWereSent() {
        assertThat(Needs.corpus("td/valid")).hasSize(356).allSatisfy(file -> {
            ObjectNode td = ((ObjectNode) Needs.document(file)).put("id", newId());
            assertThat(asSent(directory().get(directory().register(td)))).isEqualTo(asSent(td));
            directory().delete(Samples.id(td));
        });
    }

    @Test
    void anAnonymousTdGetsAUuid() {
        String id = directory().create(aLamp().without("id"));

        assertThat(id).matches("urn:uuid:[0-9a-f-]{14}4[0-9a-f-]{21}");
        assertThat(Samples.id(directory().get(id))).isEqualTo(id);
    }

    @Test
    void creatingDoesNotOverwrite() {
        ObjectNode td = aLamp();
        String id = directory().create(td);

        assertThat(refused(() -> directory().create(td.put("title", "Other"))).code)
                .isEqualTo("CONFLICT");
        assertThat(directory().get(id).path("title").asText()).isEqualTo("Lamp");
    }

    @Test
    void aReplacementKeepsOnlyTheTimeOfCreation() {
        ObjectNode td = aLamp("'description': 'old', 'registration': {'created': '2001-01-01T00:00:00Z'}");
        JsonNode first = directory().get(directory().register(td));
        JsonNode second = directory().get(directory().register(td.without("description")));

        assertThat(second.has("description")).isFalse();
        assertThat(time(second, "created")).isEqualTo(time(first, "modified")).isAfter("2020-01-01T00:00:00Z");
        assertThat(time(second, "modified")).isAfter(time(first, "modified"));
        assertThat(second.at("/registration/modified").asText()).matches("[\\d-]{10}T[\\d:]{8}\\.\\d{3}Z");
    }

    @Test
    void aPatchMergesAndAnInvalidOneChangesNothing() {
        String id = directory().register(aLamp("'description': 'old'"));
        directory().patch(id, json("{'description': null, 'properties': {'on': {'title': 'On'}}}"));
        JsonNode patched = directory().get(id);

        assertThat(patched.has("description")).isFalse();
        assertThat(patched.at("/properties/on").fieldNames()).toIterable().containsExactly("type", "forms", "title");
        assertThat(refused(() -> directory().patch(id, json("{'title': 7}"))).fields)
                .containsExactly("title");
        assertThat(refused(() -> directory().patch(id, json("{'id': 'urn:x:y'}"))).fields)
                .containsExactly("id");
        assertThat(refused(() -> directory().patch(id, json("{'id': null}"))).fields)
                .containsExactly("id");
        assertThat(directory().get(id)).isEqualTo(patched);
    }

    @Test
    void anInvalidTdIsRefusedWithItsFields() {
        ObjectNode td = aLamp("'properties': {'on': {'forms': [{'href': 7}]}}, 'registration': {'ttl': -1}");
        Refused refused = refused(() -> directory().put(td));

        assertThat(refused.code).isEqualTo("INVALID");
        assertThat(refused.fields).containsExactly("properties.on.forms.0.href", "registration.ttl");
        assertThat(directory().find(Samples.id(td))).isEmpty();
    }

    @Test
    void aDeletedThingIsGone() {
        String id = directory().register(aLamp());
        directory().delete(id);

        assertThat(directory().find(id)).isEmpty();
        assertThat(refused(() -> directory().delete(id)).code).isEqualTo("NOT_FOUND");
        assertThat(refused(() -> directory().patch(id, json("{}"))).code).isEqualTo("NOT_FOUND");
    }

    @Test
    void allOf48ConcurrentPatchesAreKept() {
        String id = directory().register(aLamp());
        Concurrently.run(48, n -> directory().patch(id, json("{'mark" + n + "': true}")));

        assertThat(directory().get(id).fieldNames())
                .toIterable()
                .filteredOn(name -> name.startsWith("mark"))
                .hasSize(48);
    }

    @Test
    void aConditionalEditSurvivesARenewalButNotAnotherEdit() {
        String id = directory().register(aLamp());
        String version = directory().version(id);
        directory().patch(id, json("{}"));
        directory().patchIf(id, json("{'title': 'First'}"), version);

        assertThat(refused(() -> directory().patchIf(id, json("{'title': 'Second'}"), version)).code)
                .isEqualTo("CONFLICT");
        assertThat(directory().get(id).path("title").asText()).isEqualTo("First");
    }

    @Test
    void aWriteThatChangesNothingRenewsAndMakesNoEvent() {
        ObjectNode td = aLamp("'registration': {'ttl': 600.5, 'expires': '2001-01-01T00:00:00Z'}");
        String id = directory().register(td);
        try (SseClient events = rest.events("/events")) {
            JsonNode first = directory().get(id);
            directory().put(td);
            directory().put(first);
            directory().patch(id, json("{'title': 'Lamp'}"));
            directory().patch(id, json("{}"));
            JsonNode renewed = directory().get(id);
            directory().delete(id);

            assertThat(time(renewed, "modified")).isAfter(time(first, "modified"));
            assertThat(time(renewed, "expires"))
                    .isEqualTo(time(renewed, "modified").plusMillis(600_500));
            assertThat(events.nextFor(id).name()).isEqualTo("thing_deleted");
        }
    }

    @Test
    void aFixedExpiryIsKeptInUtcUntilItIsPatchedAway() {
        String id = directory().register(aLamp("'registration': {'expires': '2999-01-01T01:00:00.1239+01:00'}"));
        directory().patch(id, json("{}"));
        directory().patch(id, json("{'title': 'Other'}"));
        assertThat(directory().get(id).at("/registration/expires").asText()).isEqualTo("2999-01-01T00:00:00.123Z");

        directory().patch(id, json("{'registration': {'expires': null}}"));
        assertThat(directory().get(id).path("registration").has("expires")).isFalse();
    }

    @Test
    void anExpiryGoesWithItsTtlHoweverLarge() {
        String id = directory().register(aLamp("'registration': {'ttl': 1e400}"));
        assertThat(directory().get(id).at("/registration/expires").asText()).isEqualTo("9999-12-31T23:59:59.999Z");

        directory().patch(id, json("{'registration': {'ttl': null}}"));
        assertThat(directory().get(id).path("registration").has("expires")).isFalse();
    }

    @Test
    void anExpiredThingIsGoneAtOnceAndAnnouncedBeforeItsIdIsUsedAgain() {
        try (SseClient events = rest.events("/events")) {
            ObjectNode td = aLamp("'registration': {'expires': '2001-01-01T00:00:00Z'}");
            String id = directory().register(td);
            assertThat(directory().find(id)).isEmpty();
            directory().create(td.without("registration"));

            assertThat(Stream.generate(() -> events.nextFor(id).name()).limit(3))
                    .containsExactly("thing_created", "thing_deleted", "thing_created");
        }
    }

    @Test
    void anExpiryIsAnnouncedUnasked() {
        try (SseClient events = rest.events("/events/thing_deleted")) {
            String id = directory().register(aLamp("'registration': {'ttl': 0.2}"));

            assertThat(events.nextFor(id).name()).isEqualTo("thing_deleted");
            assertThat(directory().find(id)).isEmpty();
        }
    }

    @Test
    void anIdMayHaveUpTo1024Bytes() {
        String longest = newId() + "é".repeat(489) + "x";
        directory().create(aLamp().put("id", longest));
        rest.delete(longest);

        assertThat(refused(() -> directory().create(aLamp().put("id", longest + "x"))))
                .hasMessageContaining("1024 bytes");
    }
}
