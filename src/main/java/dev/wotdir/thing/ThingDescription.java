package dev.wotdir.thing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.json.MergePatch;
import dev.wotdir.td.Contexts;
import dev.wotdir.td.Registration;
import dev.wotdir.td.SearchTerms;
import dev.wotdir.td.ThingId;
import dev.wotdir.td.Timestamps;
import dev.wotdir.td.schema.TdValidator;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** A valid TD in the form that is stored: with its id and the discovery context, and without the directory's times. */
public final class ThingDescription {
    private static final List<String> DIRECTORY_TIMES = List.of("created", "modified", "expires", "retrieved");

    private final ObjectNode json;
    private final Expiry expiry;
    private final StoredText text;
    private final String searchTerms;

    private ThingDescription(ObjectNode json, Expiry expiry) {
        this.json = json;
        this.expiry = expiry;
        this.text = StoredText.of(json);
        this.searchTerms = SearchTerms.of(json);
    }

    /**
     * Validates a document and keeps it; the caller must not use it afterwards.
     *
     * @param fallbackId is used if the document has no id
     */
    public static ThingDescription of(ObjectNode document, Supplier<ThingId> fallbackId) {
        if (!document.has("id")) {
            document.put("id", fallbackId.get().value());
        }
        TdValidator.require(document);
        if (!Contexts.names(document, Contexts.DISCOVERY)) {
            List<JsonNode> contexts = Json.oneOrMany(document.path("@context"));
            document.set("@context", Json.array().addAll(contexts).add(Contexts.DISCOVERY));
        }
        ObjectNode registration = document.withObjectProperty(Registration.MEMBER);
        Expiry expiry = Expiry.of(registration);
        registration.remove(DIRECTORY_TIMES);
        return new ThingDescription(document, expiry);
    }

    /** Applies a merge patch to a stored TD. {@code expires} is the Thing's current expiry time. */
    public static ThingDescription patched(StoredText stored, Optional<Instant> expires, ObjectNode patch) {
        ObjectNode document = stored.json();
        JsonNode id = document.path("id");
        ObjectNode registration = document.withObjectProperty(Registration.MEMBER);
        // Only a fixed expiry can be patched. One that is derived from the ttl disappears together with the ttl.
        if (!registration.has("ttl")) {
            expires.ifPresent(time -> registration.put("expires", Timestamps.format(time)));
        }
        if (Json.oneOrMany(document.path("@context")).size() == 1) {
            document.putArray(
                    "@context"); // it was sent as [], which is valid, while the discovery context alone is not
        }
        boolean registrationIsLast = stored.splice() == stored.utf8().length - 2;
        MergePatch.apply(document, patch);
        if (!id.equals(document.path("id"))) {
            throw Refusal.invalidField("id", "cannot be changed by a patch");
        }
        if (registrationIsLast && document.has(Registration.MEMBER)) {
            document.set(Registration.MEMBER, document.remove(Registration.MEMBER));
        }
        return of(document, () -> new ThingId(id.asText()));
    }

    public ThingId id() {
        return new ThingId(json.path("id").asText());
    }

    public Expiry expiry() {
        return expiry;
    }

    public StoredText text() {
        return text;
    }

    /** See {@link SearchTerms}. */
    public String searchTerms() {
        return searchTerms;
    }

    /** Whether this equals the stored TD, so that writing it is only a renewal. */
    public boolean isSameAs(StoredText stored, Optional<Instant> expires) {
        if (!text.equals(stored)) {
            return false;
        }
        return expiry instanceof Expiry.At at
                ? expires.equals(Optional.of(at.time()))
                : expiry instanceof Expiry.After || expires.isEmpty();
    }

    /** The merge patch from a stored TD to this one, plus the id. The new times are inserted when it is served. */
    public StoredText diffFrom(StoredText stored, Optional<Instant> expires) {
        ObjectNode diff = Json.object().put("id", id().value());
        diff.setAll(MergePatch.diff(stored.json(), json));
        ObjectNode registration = diff.withObjectProperty(Registration.MEMBER);
        if (expires.isPresent() && expiry instanceof Expiry.Never) {
            registration.putNull("expires");
        }
        return StoredText.of(diff);
    }
}
