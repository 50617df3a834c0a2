package dev.wotdir.webhook;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.Mistake;
import dev.wotdir.Refusal;
import dev.wotdir.directory.Audit;
import dev.wotdir.directory.Caller;
import dev.wotdir.directory.Scope;
import dev.wotdir.directory.TaskSecrets;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.Outbound;
import dev.wotdir.store.Change;
import dev.wotdir.store.Task;
import dev.wotdir.store.TaskStore;
import dev.wotdir.td.Json;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Webhook subscriptions, which belong to their creators. Each is shown as JSON, and after its creation without its secret. */
@Singleton
public class Subscriptions {
    private static final int MOST_FOR_ONE_OWNER = 100;
    private static final int LONGEST_SECRET = 1000;

    private final TaskStore store;
    private final Outbound outbound;
    private final TaskSecrets secrets;

    Subscriptions(TaskStore store, Outbound outbound, TaskSecrets secrets) {
        this.secrets = secrets;
        this.store = store;
        this.outbound = outbound;
    }

    /** A secret that the directory had to make is in the answer, this once. */
    public Uni<ObjectNode> create(Caller caller, JsonNode request) {
        admit(caller);
        URI url = Call.url(request.path("callbackURL").asText());
        ObjectNode chosen = settings(request);
        Secret secret = secret(request);
        ObjectNode settings = secrets.with(chosen, secret.text(), url.toString());
        return outbound.permit(Call.get(url, Map.of()))
                .chain(() -> store.list(Task.Kind.WEBHOOK, caller.subject()))
                .chain(existing -> {
                    if (existing.size() >= MOST_FOR_ONE_OWNER && !caller.allows(Scope.ADMIN)) {
                        throw new Refusal(
                                Refusal.Reason.FORBIDDEN,
                                "A caller may have " + MOST_FOR_ONE_OWNER + " subscriptions.");
                    }
                    return store.add(Task.Kind.WEBHOOK, url.toString(), caller.subject(), settings);
                })
                .map(Optional::orElseThrow)
                .invoke(task -> Audit.record(caller, "subscribe", task.id().toString(), ""))
                .map(task ->
                        request.hasNonNull("secret") ? shown(task) : shown(task).put("secret", secret.text()));
    }

    /** One's own; all of them for an admin. */
    public Uni<List<ObjectNode>> list(Caller caller) {
        admit(caller);
        return store.list(Task.Kind.WEBHOOK, caller.subject().filter(any -> !caller.allows(Scope.ADMIN)))
                .map(tasks -> tasks.stream().map(Subscriptions::shown).toList());
    }

    public Uni<ObjectNode> get(Caller caller, String id) {
        return own(caller, id).map(Subscriptions::shown);
    }

    public Uni<Void> delete(Caller caller, String id) {
        return own(caller, id).chain(store::delete).invoke(() -> Audit.record(caller, "unsubscribe", id, ""));
    }

    private Uni<Task> own(Caller caller, String id) {
        admit(caller);
        return store.find(Task.Kind.WEBHOOK, id)
                .map(found -> found.orElseThrow(() ->
                        new Refusal(Refusal.Reason.NOT_FOUND, "No subscription has the id " + Refusal.quote(id) + ".")))
                .invoke(task -> caller.requireOwner(task.owner(), "subscription"));
    }

    /** Public reading is not enough: a subscription needs someone to belong to. */
    private static void admit(Caller caller) {
        caller.require(caller.subject().isPresent() ? Scope.READ : Scope.ADMIN);
    }

    private static ObjectNode settings(JsonNode request) {
        List<String> known =
                Stream.of(Change.Kind.values()).map(Change.Kind::eventName).toList();
        List<JsonNode> types = request.hasNonNull("types") ? Json.oneOrMany(request.path("types")) : List.of();
        if (!types.stream().allMatch(type -> known.contains(type.asText()))) {
            throw Refusal.invalid(List.of(new Mistake("types", "may hold only " + String.join(", ", known))));
        }
        if (request.hasNonNull("diff") && !request.path("diff").isBoolean()) {
            throw Refusal.invalid(List.of(new Mistake("diff", "must be a boolean")));
        }
        ObjectNode settings = Json.object();
        known.stream()
                .filter(name -> types.isEmpty() || types.contains(TextNode.valueOf(name)))
                .forEach(settings.putArray("types")::add);
        return settings.put("diff", request.path("diff").booleanValue());
    }

    private static Secret secret(JsonNode request) {
        Secret secret =
                request.hasNonNull("secret") ? new Secret(request.path("secret").asText()) : Secret.random();
        try {
            secret.sign("", 0, new byte[0]);
            if (secret.text().length() <= LONGEST_SECRET) {
                return secret;
            }
        } catch (IllegalArgumentException noKey) {
            // Refused below.
        }
        throw Refusal.invalid(List.of(new Mistake(
                "secret", "must be whsec_ and Base64, or other text, of at most " + LONGEST_SECRET + " characters")));
    }

    private static ObjectNode shown(Task task) {
        ObjectNode members = Json.object().put("callbackURL", task.url());
        members.set("types", task.settings().path("types"));
        members.set("diff", task.settings().path("diff"));
        members.put("position", Long.toString(task.position()))
                .set("missed", task.progress().get("missed"));
        return task.shown(members);
    }
}
