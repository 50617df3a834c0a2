package dev.wotdir.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WorkersTest {
    @Test
    void aTaskThatHasRunDoesNotKeepItsWork() {
        List<String> done = new ArrayList<>();
        Runnable work = () -> done.add("ran");
        WeakReference<Runnable> watched = new WeakReference<>(work);
        Runnable keptByThePool = Workers.once(work);
        work = null;

        keptByThePool.run();

        assertThat(done).containsExactly("ran");
        try {
            await().until(() -> {
                System.gc();
                return watched.get() == null;
            });
        } finally {
            Reference.reachabilityFence(keptByThePool);
        }
    }
}
