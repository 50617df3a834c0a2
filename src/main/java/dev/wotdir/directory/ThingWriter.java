package dev.wotdir.directory;

import dev.wotdir.Refusal;
import dev.wotdir.directory.WriteRequest.Stored;
import dev.wotdir.memory.Account;
import dev.wotdir.runtime.Offload;
import dev.wotdir.store.write.CommitResult;
import dev.wotdir.store.write.GroupCommit;
import dev.wotdir.store.write.PreparedWrite;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Makes read, decide and write atomic: if another replica wrote in between, it reads and decides again. */
@Singleton
record ThingWriter(WriteSteps steps, GroupCommit groupCommit, PerThingQueue queue) {
    static final int MAX_ATTEMPTS = 200;

    private static final Uni<Optional<Written>> NOT_WRITTEN = Uni.createFrom().item(Optional.empty());

    /** One call of {@link #write}, which may take several attempts. */
    private record Attempts(WriteRequest request, Account account, Function<Stored, Uni<PreparedWrite>> decide) {}

    /** @param account whatever the decision reserves here is released before it runs again */
    Uni<Written> write(WriteRequest request, Account account) {
        long reserved = account.held();
        Attempts attempts = new Attempts(request, account, stored -> {
            account.resize(reserved + stored.size());
            return Offload.of(request.size() + stored.size(), () -> steps.decide(request, stored, account));
        });
        return queue.run(
                        List.of(request.id()),
                        () -> tryGuess(attempts).chain(result -> untilWritten(attempts, result, 1)))
                .onFailure()
                .recoverWithUni(failure -> steps.explain(request, failure).chain(Uni.createFrom()::failure));
    }

    /** Tries a guess first, to save a read. It may be wrong, so a refusal is ignored and checked again. */
    private Uni<Optional<Written>> tryGuess(Attempts attempts) {
        Optional<Stored> guess = steps.guess(attempts.request());
        if (guess.isEmpty()) {
            return NOT_WRITTEN;
        }
        Uni<PreparedWrite> decided =
                attempts.decide().apply(guess.get()).onFailure(Refusal.class).recoverWithNull();
        return decided.chain(write -> write == null ? NOT_WRITTEN : commit(attempts.request(), write));
    }

    private Uni<Written> untilWritten(Attempts attempts, Optional<Written> previous, int attempt) {
        if (previous.isPresent()) {
            return Uni.createFrom().item(previous.get());
        }
        if (attempt > MAX_ATTEMPTS) {
            throw changingTooQuickly();
        }
        return steps.read(attempts.request(), attempts.account())
                .chain(attempts.decide()::apply)
                .chain(write -> commit(attempts.request(), write))
                .chain(result -> untilWritten(attempts, result, attempt + 1));
    }

    static Refusal changingTooQuickly() {
        return Refusal.unavailable("The Thing is changing too quickly; nothing was written.");
    }

    private Uni<Optional<Written>> commit(WriteRequest request, PreparedWrite prepared) {
        return groupCommit.commit(List.of(prepared)).map(results -> {
            if (results.get(0) instanceof CommitResult.Refused refused) {
                throw refused.refusal();
            }
            return results.get(0) instanceof CommitResult.Applied applied
                    ? Optional.of(steps.committed(request.caller(), prepared.write(), applied.thing()))
                    : Optional.empty();
        });
    }
}
