package dev.wotdir.directory.history;

import dev.wotdir.Refusal;
import dev.wotdir.access.Audit;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.directory.Catalog;
import dev.wotdir.directory.DocumentParser;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.runtime.ConcurrencyLimit;
import dev.wotdir.store.ReadBarrier;
import dev.wotdir.store.history.HistoryEraser;
import dev.wotdir.store.write.GroupCommit;
import dev.wotdir.store.write.Write;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Thing;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** Erases the earlier versions of a Thing, for admins. */
@Singleton
public class Erasures {
    private final DocumentParser parser;
    private final Catalog catalog;
    private final GroupCommit groupCommit;
    private final ReadBarrier barrier;
    private final HistoryEraser eraser;
    private final MemoryBudget memory;

    /** Two erasures of one Thing could deadlock in the database, and each scans the whole log. */
    private final ConcurrencyLimit running = new ConcurrencyLimit(1);

    Erasures(
            DocumentParser parser,
            Catalog catalog,
            GroupCommit groupCommit,
            ReadBarrier barrier,
            HistoryEraser eraser,
            MemoryBudget memory) {
        this.parser = parser;
        this.catalog = catalog;
        this.groupCommit = groupCommit;
        this.barrier = barrier;
        this.eraser = eraser;
        this.memory = memory;
    }

    /** The current version stays. It succeeds also if there is nothing to erase. */
    public Uni<Void> erase(Caller caller, ThingId id) {
        caller.require(Scope.ADMIN);
        if (caller.grants().named().isPresent()) {
            throw Refusal.invalid("An erasure covers every namespace that the Thing has been in, so it names none.");
        }
        parser.check(id);
        return running.run(
                Runnable::run,
                () -> memory.with(caller.share(), account -> erase(caller, id, account))
                        .invoke(() -> Audit.record(caller, "erase", id.value(), "")));
    }

    /** An expired Thing is swept first, since its text would otherwise reach the history afterwards. */
    private Uni<Void> erase(Caller caller, ThingId id, Account account) {
        return groupCommit
                .commit(List.of(groupCommit.prepare(Write.sweep(id), Optional.empty())))
                .chain(barrier::head)
                .chain(head -> catalog.find(caller, id)
                        .chain(current -> eraser.erase(
                                id, current.map(Thing::revision).orElse(head.revision() + 1), current, account)));
    }
}
