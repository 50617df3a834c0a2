package dev.wotdir.directory;

import dev.wotdir.runtime.RepeatingJobs;
import dev.wotdir.runtime.Serving;
import dev.wotdir.runtime.Unis;
import dev.wotdir.store.read.ThingReader;
import dev.wotdir.store.write.GroupCommit;
import dev.wotdir.store.write.Write;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;

/** Deletes expired Things. Reads hide them anyway, so the sweep only frees their rows and logs their events. */
@Singleton
class ExpirySweep {
    private static final Duration PAUSE = Duration.ofMillis(500);
    private static final int BATCH_SIZE = 256;

    void start(@Observes Serving serving, RepeatingJobs jobs, ThingReader things, GroupCommit groupCommit) {
        jobs.schedule(PAUSE, PAUSE, () -> things.overdue(BATCH_SIZE).chain(ids -> sweep(groupCommit, ids)));
    }

    private static Uni<Boolean> sweep(GroupCommit groupCommit, List<ThingId> ids) {
        Uni<Void> swept = Unis.forEach(ids, BATCH_SIZE, id -> groupCommit.commit(Write.sweep(id)));
        return swept.replaceWith(ids.size() == BATCH_SIZE);
    }
}
