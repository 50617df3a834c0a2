package dev.wotdir.directory.namespace;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.access.Audit;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.json.Json;
import dev.wotdir.thing.NamespaceName;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** Lists namespaces for readers, and creates, changes and deletes them for admins. */
@Singleton
public class Namespaces {
    private static final String MAX_THINGS = "maxThings";

    private final NamespaceStore store;
    private final Visibilities visibilities;

    Namespaces(NamespaceStore store, Visibilities visibilities) {
        this.store = store;
        this.visibilities = visibilities;
    }

    public Uni<List<Namespace>> list(Caller caller) {
        return visibilities.of(caller).chain(store::list);
    }

    public Uni<Namespace> get(Caller caller, String name) {
        caller.require(Scope.READ);
        return store.list(caller.naming(NamespaceName.parse(name)).grants().visibility())
                .map(found -> found.stream().findFirst().orElseThrow(() -> notFound(name)));
    }

    /**
     * Creates a namespace, or replaces its quota. Things that are there stay, even if they are past it.
     *
     * @param settings {@code {}} or {@code {"maxThings": N}}
     * @return whether it is new
     */
    public Uni<Boolean> put(Caller caller, String name, JsonNode settings) {
        caller.require(Scope.ADMIN);
        NamespaceName valid = NamespaceName.parse(name);
        Optional<Integer> quota = quotaIn(settings);
        return store.put(valid, quota)
                .invoke(() -> Audit.record(
                        caller,
                        "put-namespace",
                        name,
                        quota.map(max -> " maxThings=" + max).orElse("")));
    }

    /** A misspelt member would remove the quota, so it is refused. Those that a GET adds are ignored. */
    private static Optional<Integer> quotaIn(JsonNode settings) {
        if (!settings.isObject()) {
            throw Refusal.invalidField(Mistake.ROOT, "must be an object such as {\"maxThings\": 1000}");
        }
        settings.fieldNames().forEachRemaining(member -> {
            if (!List.of(MAX_THINGS, "name", "things").contains(member)) {
                throw Refusal.invalid("A namespace has only the setting maxThings, not " + Refusal.quote(member) + ".");
            }
        });
        return Json.member(settings, MAX_THINGS).map(quota -> {
            if (!quota.isNumber()
                    || !quota.asText().matches("\\d{1,10}")
                    || Long.parseLong(quota.asText()) > Integer.MAX_VALUE) {
                throw Refusal.invalidField(MAX_THINGS, "must be a whole number from 0 to " + Integer.MAX_VALUE);
            }
            return Integer.valueOf(quota.asText());
        });
    }

    public Uni<Void> delete(Caller caller, String name) {
        caller.require(Scope.ADMIN);
        NamespaceName valid = NamespaceName.parse(name);
        if (valid.equals(NamespaceName.DEFAULT)) {
            throw new Refusal(Refusal.Reason.CONFLICT, "The namespace 'default' cannot be deleted.");
        }
        return store.delete(valid)
                .invoke(outcome -> {
                    switch (outcome) {
                        case DELETED -> Audit.record(caller, "delete-namespace", name, "");
                        case UNKNOWN -> throw notFound(name);
                        case HAS_THINGS -> throw inUse(name, "Things. Delete or move them first.");
                        case HAS_SOURCES -> throw inUse(name, "sources. Delete them first.");
                    }
                })
                .replaceWithVoid();
    }

    private static Refusal inUse(String name, String by) {
        return new Refusal(Refusal.Reason.CONFLICT, "The namespace '" + name + "' still has " + by);
    }

    private static Refusal notFound(String name) {
        return Refusal.notFound("namespace", "name", name);
    }
}
