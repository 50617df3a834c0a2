package dev.wotdir.source.harvest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.directory.batch.BatchResult;
import dev.wotdir.json.Json;
import dev.wotdir.memory.Account;
import dev.wotdir.source.HarvestedThingStore;
import dev.wotdir.source.SourceEntity;
import dev.wotdir.task.TaskClaim;
import dev.wotdir.td.Registration;
import dev.wotdir.td.ThingId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Writes a source's Things during one run, in batches, and keeps the last refusal. */
final class HarvestWriter {
    private static final String VIA = "via";

    private static final int BATCH_THINGS = 200;
    private static final int BATCH_CHARACTERS = 256 << 10;

    private final SourceEntity source;
    private final TaskClaim claim;
    private final HarvestedThingStore things;
    private final String directoryId;
    private final Account account;

    /** The TDs that wait for {@link #flush}, by id. */
    private final Map<ThingId, String> unwritten = new LinkedHashMap<>();

    private long unwrittenCharacters;
    private Optional<String> refused = Optional.empty();

    HarvestWriter(
            SourceEntity source, TaskClaim claim, HarvestedThingStore things, String directoryId, Account account) {
        this.account = account;
        this.source = source;
        this.claim = claim;
        this.things = things;
        this.directoryId = directoryId;
    }

    /**
     * Registers a document, by the next {@link #flush} at the latest. Returns its id, or empty if it is unreadable. A
     * refusal is recorded, not thrown.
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
            delete(List.of(id));
            return;
        }
        ObjectNode registration = td.putObject(Registration.MEMBER);
        via.forEach(name -> registration.withArrayProperty(VIA).add(name));
        String text = Json.text(td);
        account.take(2L * text.length());
        unwritten.put(id, text);
        unwrittenCharacters += text.length();
        if (unwritten.size() == BATCH_THINGS || unwrittenCharacters >= BATCH_CHARACTERS) {
            flush();
        }
    }

    /** Writes the TDs so far. Call it before each wait for the source, so that none of them has to wait too. */
    void flush() {
        if (unwritten.isEmpty()) {
            return;
        }
        List<ThingId> ids = List.copyOf(unwritten.keySet());
        List<String> tds = List.copyOf(unwritten.values());
        unwritten.clear();
        unwrittenCharacters = 0;
        account.tryResize(0); // the batch charges for them
        List<BatchResult> results = claim.await(() -> things.put(source, ids, tds));
        for (int i = 0; i < ids.size(); i++) {
            String subject = Refusal.quote(ids.get(i).value()) + " was not taken: ";
            HarvestedThingStore.permanentRefusal(results.get(i)).ifPresent(refusal -> recordRefusal(subject, refusal));
        }
    }

    void delete(List<ThingId> ids) {
        flush();
        claim.await(() -> things.delete(source, ids));
    }

    /** The ids of the source's stored Things, except for these. */
    List<ThingId> storedExcept(Set<String> ids) {
        return claim.await(() -> things.ids(source)).stream()
                .filter(id -> !ids.contains(id.value()))
                .toList();
    }

    /** Records a successful run, with the last refusal as a remark. */
    void succeeded(JsonNode progress) {
        flush();
        claim.saveProgress(OptionalLong.empty(), progress, refused);
    }

    boolean acceptedAll() {
        return refused.isEmpty();
    }
}
