package dev.wotdir.backup;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.store.backup.Entry;

/** Counts the entries of each kind in a backup. */
final class EntryCounts {
    private long things;
    private long changes;
    private long models;
    private long sources;
    private long webhooks;
    private long namespaces;

    void add(Entry entry) {
        if (entry instanceof Entry.Thing) {
            things++;
        } else if (entry instanceof Entry.Change) {
            changes++;
        } else if (entry instanceof Entry.Model) {
            models++;
        } else if (entry instanceof Entry.Namespace) {
            namespaces++;
        } else if (entry instanceof Entry.Task task) {
            sources += task.webhook() ? 0 : 1;
            webhooks += task.webhook() ? 1 : 0;
        }
    }

    Backups.Restored restoredAt(long revision) {
        return new Backups.Restored(things, models, sources, webhooks, namespaces, changes, revision);
    }

    ObjectNode json() {
        return Json.object()
                .put("things", things)
                .put("models", models)
                .put("sources", sources)
                .put("webhooks", webhooks)
                .put("namespaces", namespaces)
                .put("changes", changes);
    }
}
