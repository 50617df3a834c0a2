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
import java.util.stream.Stream;

/**
 * Registers what a source has, under an owner that stands for the source. The ownership rule thus keeps it from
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
     * Registers a TD that has an id, or drops it if it has come through this directory before. A refusal is noted and
     * stops nothing.
     *
     * @param directory the id of the directory that it comes from, if it does
     */
    void take(ObjectNode td, Optional<String> directory) {
        ThingId id = new ThingId(td.path("id").asText());
        List<String> via = Stream.concat(
                        Json.strings(td.path(Registration.MEMBER).path(VIA)).stream(), directory.stream())
                .toList();
        if (via.contains(identity)) {
            drop(id);
            return;
        }
        ObjectNode registration = td.putObject(Registration.MEMBER);
        via.forEach(name -> registration.withArrayProperty(VIA).add(name));
        attempt(
                Refusal.quote(id.value()),
                () -> lease.await(() -> registrar.put(owner, Optional.of(id), Json.text(td), Precondition.NONE)));
    }

    /** Notes a refusal of one document, and lets the visit go on. False after one. */
    boolean attempt(String what, Runnable step) {
        try {
            step.run();
            return true;
        } catch (Refusal refusal) {
            if (refusal.reason() == Refusal.Reason.UNAVAILABLE) {
                throw refusal;
            }
            refused = Optional.of(what + " was not taken: " + refusal.getMessage());
            return false;
        }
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

    /** The source's Things here that are not among these. */
    List<ThingId> allBut(Set<String> ids) {
        return lease.await(() -> store.harvestedBy(owner.subject().orElseThrow())).stream()
                .filter(id -> !ids.contains(id.value()))
                .toList();
    }

    /** Notes a success, with the last document that was refused. */
    void succeeded(JsonNode progress) {
        lease.advance(OptionalLong.empty(), progress, refused);
    }

    boolean tookAll() {
        return refused.isEmpty();
    }
}
