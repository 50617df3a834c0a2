package dev.wotdir.backup;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.store.Task;
import dev.wotdir.store.backup.Entry;
import dev.wotdir.td.Json;

/** Counts the entries of each kind in a backup. */
final class Counts {
    private long things;
    private long models;
    private long sources;
    private long webhooks;

    void add(Entry entry) {
        if (entry instanceof Entry.Thing) {
            things++;
        } else if (entry instanceof Entry.Model) {
            models++;
        } else if (entry instanceof Entry.ScheduledTask task) {
            sources += task.kind() == Task.Kind.SOURCE ? 1 : 0;
            webhooks += task.kind() == Task.Kind.WEBHOOK ? 1 : 0;
        }
    }

    ObjectNode json() {
        return Json.object()
                .put("things", things)
                .put("models", models)
                .put("sources", sources)
                .put("webhooks", webhooks);
    }
}
