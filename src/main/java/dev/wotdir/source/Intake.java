package dev.wotdir.source;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.directory.Caller;
import dev.wotdir.directory.Lease;
import dev.wotdir.directory.Precondition;
import dev.wotdir.directory.Registrar;
import dev.wotdir.directory.Scope;
import dev.wotdir.store.Task;
import dev.wotdir.store.TaskStore;
import dev.wotdir.td.Json;
import dev.wotdir.td.Registration;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Writes a source's Things, as an owner that represents the source. The normal ownership rule therefore keeps it from
 * overwriting anyone else's Thing.
 */
final class Intake {
    private static final String VIA = "via";

    private final Lease lease;
    private final Registrar registrar;
    private final TaskStore store;
    private final Caller owner;
    private final String identity;
    private Optional<String> refused = Optional.empty();

    Intake(Lease lease, Registrar registrar, TaskStore store) {
        this.lease = lease;
        this.registrar = registrar;
        this.store = store;
        this.owner = ownerFor(lease.task());
        this.identity = lease.await(store::identity);
    }

    static Caller ownerFor(Task source) {
        return new Caller.Known("source:" + source.id(), Set.of(Scope.WRITE), Instant.MAX);
    }

    /**
     * Registers a document and returns its id, or empty if it is unreadable. A refusal is recorded, not thrown.
     *
     * @param read supplies a TD that has an id
     * @param directory the id of the directory that it comes from, if any
     * @param taken the ids already seen in this run. Only the first document with an id is registered; otherwise two
     *     different ones would replace each other in every run.
     */
    Optional<String> take(Supplier<ObjectNode> read, Optional<String> directory, Set<String> taken) {
        Optional<String> id = Optional.empty();
        try {
            ObjectNode td = read.get();
            id = Optional.of(td.path("id").asText());
            if (!taken.contains(id.get())) {
                register(new ThingId(id.get()), td, directory);
            }
        } catch (Refusal refusal) {
            note(id.map(Refusal::quote).orElse("A document") + " was not taken: ", refusal);
        }
        return id;
    }

    /** Records a refusal for the source's {@code lastError}. If this directory itself is unavailable, it is thrown. */
    void note(String subject, Refusal refusal) {
        if (refusal.reason() == Refusal.Reason.UNAVAILABLE) {
            throw refusal;
        }
        refused = Optional.of(subject + refusal.getMessage());
    }

    /** A TD that has passed through this directory before is deleted instead, which breaks federation loops. */
    private void register(ThingId id, ObjectNode td, Optional<String> directory) {
        List<String> via = Stream.concat(
                        Json.strings(td.path(Registration.MEMBER).path(VIA)).stream(), directory.stream())
                .toList();
        if (via.contains(identity)) {
            drop(id);
            return;
        }
        ObjectNode registration = td.putObject(Registration.MEMBER);
        via.forEach(name -> registration.withArrayProperty(VIA).add(name));
        lease.await(() -> registrar.put(owner, Optional.of(id), Json.text(td), Precondition.NONE));
    }

    void drop(ThingId id) {
        lease.await(() -> delete(registrar, owner, id));
    }

    /** Deletes a Thing if it is there and the source's. */
    static Uni<Void> delete(Registrar registrar, Caller owner, ThingId id) {
        return Uni.createFrom()
                .deferred(() -> registrar.delete(owner, id, Precondition.NONE))
                .replaceWithVoid()
                .onFailure(
                        failure -> failure instanceof Refusal refusal && refusal.reason() != Refusal.Reason.UNAVAILABLE)
                .recoverWithNull();
    }

    /** The ids of the source's stored Things, except for these. */
    List<ThingId> allBut(Set<String> ids) {
        return lease.await(() -> store.harvestedBy(owner.subject().orElseThrow())).stream()
                .filter(id -> !ids.contains(id.value()))
                .toList();
    }

    /** Records a successful run, with the last refusal as a remark. */
    void succeeded(JsonNode progress) {
        lease.advance(OptionalLong.empty(), progress, refused);
    }

    boolean tookAll() {
        return refused.isEmpty();
    }
}
