package dev.wotdir.source;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.directory.Audit;
import dev.wotdir.directory.Caller;
import dev.wotdir.directory.Scope;
import dev.wotdir.directory.TaskSecrets;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.DidWeb;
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
    /** The setting that names the kind of a source's credentials, if it has any. */
    static final String CREDENTIALS = "credentials";

    static final int USUAL_INTERVAL = 60;
    private static final int LONGEST_INTERVAL = 365 * 86_400;

    private final TaskStore store;
    private final Outbound outbound;
    private final Harvests harvests;
    private final TaskSecrets secrets;

    Sources(TaskStore store, Outbound outbound, Harvests harvests, TaskSecrets secrets) {
        this.secrets = secrets;
        this.store = store;
        this.outbound = outbound;
        this.harvests = harvests;
    }

    public Uni<ObjectNode> create(Caller caller, JsonNode request) {
        return create(caller, request, Json.object().put(Browsing.REQUESTED, true));
    }

    /** With further settings, which no request can give. */
    Uni<ObjectNode> create(Caller caller, JsonNode request, ObjectNode further) {
        caller.require(Scope.ADMIN);
        String given = request.path("url").asText();
        URI home = SourceAccess.homeOf(given);
        String url = DidWeb.isDid(given) ? given : home.toString();
        JsonNode interval = request.hasNonNull("interval")
                ? request.path("interval")
                : Json.number(Integer.toString(USUAL_INTERVAL));
        if (!interval.isNumber() || interval.asDouble() < 1 || interval.asDouble() > LONGEST_INTERVAL) {
            throw Refusal.invalid(
                    List.of(new Mistake("interval", "must be from 1 to " + LONGEST_INTERVAL + " seconds")));
        }
        ObjectNode plain = further.deepCopy().set("interval", interval);
        JsonNode auth = request.path("auth");
        Optional<Credentials> credentials =
                request.hasNonNull("auth") ? Optional.of(Credentials.of(auth)) : Optional.empty();
        if (credentials.isPresent() && home.getScheme().equalsIgnoreCase("coap")) {
            throw Refusal.invalid(List.of(new Mistake("auth", "cannot be sent by CoAP")));
        }
        ObjectNode settings = credentials.isPresent()
                ? secrets.with(plain.put(CREDENTIALS, auth.fieldNames().next()), Json.text(auth), url)
                : plain;
        return outbound.permit(Call.get(home, Map.of()))
                .call(() -> credentials.orElse(null) instanceof Credentials.Client client
                        ? outbound.permit(Call.get(client.tokenUrl(), Map.of()))
                        : Uni.createFrom().voidItem())
                .chain(() -> store.add(Task.Kind.SOURCE, url, caller.subject(), settings))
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
                .put(CREDENTIALS, task.settings().path(CREDENTIALS).textValue())
                .put(Browsing.SERVICE, task.settings().path(Browsing.SERVICE).textValue())
                .set("interval", task.settings().path("interval")));
    }
}
