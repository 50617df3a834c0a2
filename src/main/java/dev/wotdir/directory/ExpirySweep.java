package dev.wotdir.directory;

import dev.wotdir.runtime.Offload;
import dev.wotdir.runtime.RepeatingJobs;
import dev.wotdir.runtime.Serving;
import dev.wotdir.runtime.Unis;
import dev.wotdir.store.history.ExpiredReader;
import dev.wotdir.store.read.ThingReader;
import dev.wotdir.store.write.GroupCommit;
import dev.wotdir.store.write.PreparedWrite;
import dev.wotdir.store.write.Write;
import dev.wotdir.thing.Thing;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Deletes expired Things. Reads hide them anyway, so the sweep only frees their rows and logs their events. */
@Singleton
class ExpirySweep {
    private static final Duration PAUSE = Duration.ofMillis(500);
    private static final int BATCH_SIZE = 256;

    void start(@Observes Serving serving, RepeatingJobs jobs, ExpiredReader expired, GroupCommit groupCommit) {
        jobs.schedule(PAUSE, PAUSE, () -> expired.unswept(BATCH_SIZE).chain(things -> sweep(groupCommit, things)));
    }

    /** Returns whether there may be more. */
    private static Uni<Boolean> sweep(GroupCommit groupCommit, List<Thing> things) {
        long bytes =
                things.stream().mapToLong(thing -> thing.text().utf8().length).sum();
        Uni<List<PreparedWrite>> sweeps = Offload.of(
                bytes,
                () -> things.stream()
                        .map(thing -> groupCommit.prepare(Write.sweep(thing), Optional.empty()))
                        .toList());
        return sweeps.chain(all -> Unis.forEach(all, BATCH_SIZE, sweep -> groupCommit.commit(List.of(sweep))))
                .replaceWith(things.size() == BATCH_SIZE || bytes >= ThingReader.MAX_BYTES);
    }
}
