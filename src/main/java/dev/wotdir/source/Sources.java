package dev.wotdir.source;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.directory.Audit;
import dev.wotdir.directory.Caller;
import dev.wotdir.directory.Scope;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.Outbound;
import dev.wotdir.store.Task;
import dev.wotdir.store.TaskStore;
import dev.wotdir.td.Json;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The sources, which only admins see and change. Each is shown as JSON. */
@Singleton
public class Sources {
    private static final int USUAL_INTERVAL = 60;
    private static final int LONGEST_INTERVAL = 365 * 86_400;

    private final TaskStore store;
    private final Outbound outbound;
    private final Harvests harvests;

    Sources(TaskStore store, Outbound outbound, Harvests harvests) {
        this.store = store;
        this.outbound = outbound;
        this.harvests = harvests;
    }

    public Uni<ObjectNode> create(Caller caller, JsonNode request) {
        caller.require(Scope.ADMIN);
        URI url = Call.url(request.path("url").asText());
        JsonNode interval = request.hasNonNull("interval")
                ? request.path("interval")
                : Json.number(Integer.toString(USUAL_INTERVAL));
        if (!interval.isNumber() || interval.asDouble() < 1 || interval.asDouble() > LONGEST_INTERVAL) {
            throw Refusal.invalid(
                    List.of(new Mistake("interval", "must be from 1 to " + LONGEST_INTERVAL + " seconds")));
        }
        return outbound.permit(Call.get(url, Map.of()))
                .chain(() -> store.add(
                        Task.Kind.SOURCE,
                        url.toString(),
                        caller.subject(),
                        Json.object().set("interval", interval)))
                .map(added -> added.orElseThrow(
                        () -> new Refusal(Refusal.Reason.CONFLICT, "There is a source for that URL already.")))
                .invoke(task -> Audit.record(caller, "add-source", task.id().toString(), ""))
                .map(Sources::shown);
    }

    public Uni<List<ObjectNode>> list(Caller caller) {
        caller.require(Scope.ADMIN);
        return store.list(Task.Kind.SOURCE, Optional.empty())
                .map(tasks -> tasks.stream().map(Sources::shown).toList());
    }

    public Uni<ObjectNode> get(Caller caller, String id) {
        return find(caller, id).map(Sources::shown);
    }

    /** Its Things go first, so that a deletion that breaks off can be repeated; then those of a visit under way. */
    public Uni<Void> delete(Caller caller, String id) {
        return find(caller, id)
                .call(harvests::clear)
                .call(store::delete)
                .chain(harvests::clear)
                .invoke(() -> Audit.record(caller, "delete-source", id, ""));
    }

    private Uni<Task> find(Caller caller, String id) {
        caller.require(Scope.ADMIN);
        return store.find(Task.Kind.SOURCE, id)
                .map(found -> found.orElseThrow(() ->
                        new Refusal(Refusal.Reason.NOT_FOUND, "No source has the id " + Refusal.quote(id) + ".")));
    }

    private static ObjectNode shown(Task task) {
        return task.shown(Json.object()
                .put("url", task.url())
                .set("interval", task.settings().path("interval")));
    }
}
