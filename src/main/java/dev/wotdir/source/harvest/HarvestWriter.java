package dev.wotdir.source.harvest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.source.HarvestedThingStore;
import dev.wotdir.source.SourceEntity;
import dev.wotdir.task.TaskClaim;
import dev.wotdir.td.Registration;
import dev.wotdir.td.ThingId;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Writes a source's Things during one run, and keeps the last refusal. */
final class HarvestWriter {
    private static final String VIA = "via";

    private final SourceEntity source;
    private final TaskClaim claim;
    private final HarvestedThingStore things;
    private final String directoryId;
    private Optional<String> refused = Optional.empty();

    HarvestWriter(SourceEntity source, TaskClaim claim, HarvestedThingStore things, String directoryId) {
        this.source = source;
        this.claim = claim;
        this.things = things;
        this.directoryId = directoryId;
    }

    /**
     * Registers a document and returns its id, or empty if it is unreadable. A refusal is recorded, not thrown.
     *
     * @param read supplies a TD that has an id
     * @param directory the id of the directory that it comes from, if any
     * @param taken the ids already seen in this run. Only the first document with an id is registered; otherwise two
     *     different ones would replace each other in every run.
     */
    Optional<String> register(Supplier<ObjectNode> read, Optional<String> directory, Set<String> taken) {
        Optional<String> id = Optional.empty();
        try {
            ObjectNode td = read.get();
            id = Optional.of(td.path("id").asText());
            if (!taken.contains(id.get())) {
                put(new ThingId(id.get()), td, directory);
            }
        } catch (Refusal refusal) {
            recordRefusal(id.map(Refusal::quote).orElse("A document") + " was not taken: ", refusal);
        }
        return id;
    }

    /** Records a refusal for the source's {@code lastError}. If this directory itself is unavailable, it is thrown. */
    void recordRefusal(String subject, Refusal refusal) {
        if (refusal.reason() == Refusal.Reason.UNAVAILABLE) {
            throw refusal;
        }
        refused = Optional.of(subject + refusal.getMessage());
    }

    /** A TD that has passed through this directory before is deleted instead, which breaks federation loops. */
    private void put(ThingId id, ObjectNode td, Optional<String> directory) {
        List<String> via = Stream.concat(
                        Json.strings(td.path(Registration.MEMBER).path(VIA)).stream(), directory.stream())
                .toList();
        if (via.contains(directoryId)) {
            delete(id);
            return;
        }
        ObjectNode registration = td.putObject(Registration.MEMBER);
        via.forEach(name -> registration.withArrayProperty(VIA).add(name));
        claim.await(() -> things.put(source, id, Json.text(td)));
    }

    void delete(ThingId id) {
        claim.await(() -> things.delete(source, id));
    }

    /** The ids of the source's stored Things, except for these. */
    List<ThingId> storedExcept(Set<String> ids) {
        return claim.await(() -> things.ids(source)).stream()
                .filter(id -> !ids.contains(id.value()))
                .toList();
    }

    /** Records a successful run, with the last refusal as a remark. */
    void succeeded(JsonNode progress) {
        claim.saveProgress(OptionalLong.empty(), progress, refused);
    }

    boolean acceptedAll() {
        return refused.isEmpty();
    }
}
