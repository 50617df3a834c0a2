package dev.wotdir.source.harvest;

import dev.wotdir.Settings;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.memory.Share;
import dev.wotdir.outbound.Outbound;
import dev.wotdir.runtime.Serving;
import dev.wotdir.source.HarvestedThingStore;
import dev.wotdir.source.SourceEntity;
import dev.wotdir.store.read.IdentityReader;
import dev.wotdir.task.TaskClaim;
import dev.wotdir.task.TaskRunner;
import dev.wotdir.task.TaskSecrets;
import dev.wotdir.task.TaskStore;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Harvests each source when it is due. */
@Singleton
record HarvestScheduler(
        HarvestedThingStore things,
        IdentityReader identity,
        TaskStore store,
        Outbound outbound,
        Settings settings,
        MemoryBudget memory,
        TaskSecrets secrets,
        AccessTokens tokens) {
    void start(@Observes Serving serving, TaskRunner runner) {
        runner.start(SourceEntity.KIND, SourceEntity.class, this::harvest);
    }

    private Duration harvest(SourceEntity source, TaskClaim claim) {
        try (AnswerReader reader = new AnswerReader(settings.maxNesting(), memory);
                Account unwritten = memory.open(Share.TRUSTED)) {
            SourceAccess access =
                    new SourceAccess(SourceEntity.firstUrlOf(source.url()), source.credentials(secrets), tokens);
            SourceClient client =
                    new SourceClient(claim, outbound, settings.maxResultSize().asLongValue(), reader, access);
            HarvestWriter writer =
                    new HarvestWriter(source, claim, things, claim.await(identity::directoryId), unwritten);
            return new HarvestRun(source, claim, client, reader, writer).run();
        } finally {
            // If the source was deleted during the run, the run may have registered Things after their deletion.
            store.find(SourceEntity.class, source.id().toString())
                    .chain(still -> still.isPresent() ? Uni.createFrom().voidItem() : things.deleteAll(source))
                    .subscribe()
                    .with(done -> {}, unavailable -> {});
        }
    }
}
