package dev.wotdir.directory;

import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.runtime.Unis;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Precondition;
import dev.wotdir.thing.Thing;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Registers, changes and removes Things. A write is acknowledged once it is durable, together with its event. */
@Singleton
public class Registrar {
    private final DocumentParser parser;
    private final WriteRules rules;
    private final ThingWriter writer;
    private final AtomicWriter atomicWriter;
    private final MemoryBudget memory;

    Registrar(
            DocumentParser parser,
            WriteRules rules,
            ThingWriter writer,
            AtomicWriter atomicWriter,
            MemoryBudget memory) {
        this.parser = parser;
        this.rules = rules;
        this.writer = writer;
        this.atomicWriter = atomicWriter;
        this.memory = memory;
    }

    /** Registers a new Thing under the id in its TD, or under {@code ifAnonymous} if the TD has none. */
    public Uni<Written> create(Caller caller, String td, ThingId ifAnonymous) {
        return write(caller, td, () -> rules.create(caller, td, ifAnonymous));
    }

    /**
     * Registers or replaces a Thing.
     *
     * @param named the id in the request's path, if any. With it, a TD without an id can replace an existing Thing.
     */
    public Uni<Written> put(Caller caller, Optional<ThingId> named, String td, Precondition precondition) {
        return write(caller, td, () -> rules.put(caller, named, td, precondition));
    }

    /** Applies a merge patch atomically; an empty patch only renews the registration, unless it moves the Thing. */
    public Uni<Written> patch(Caller caller, ThingId id, String patch, Precondition precondition) {
        return write(caller, patch, () -> rules.patch(caller, id, patch, precondition));
    }

    public Uni<Written> delete(Caller caller, ThingId id, Precondition precondition) {
        return write(caller, "", () -> rules.delete(caller, id, precondition));
    }

    private Uni<Written> write(Caller caller, String text, Supplier<WriteRequest> parse) {
        WriteRules.requireWriter(caller);
        return memory.with(
                caller.share(),
                account -> parser.storing(text, account, parse).chain(request -> writer.write(request, account)));
    }

    /** Registers new Things together: all of them, or none. The {@link Refusal} of one has its index. */
    public Uni<List<Thing>> createAll(Caller caller, List<String> tds) {
        WriteRules.requireWriter(caller);
        return memory.with(caller.share(), account -> {
            List<WriteRequest> creations = new ArrayList<>();
            Uni<Void> parsed = Unis.forEach(
                    tds,
                    td -> parser.storing(td, account, () -> creations.add(rules.create(caller, td, ThingId.random()))));
            return parsed.onFailure(Refusal.class)
                    .transform(refusal -> refusal.at(creations.size()))
                    .chain(() -> atomicWriter.write(creations, account))
                    .map(written -> written.stream().map(Written::thing).toList());
        });
    }
}
