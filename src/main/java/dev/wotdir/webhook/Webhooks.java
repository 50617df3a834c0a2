package dev.wotdir.webhook;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.access.Audit;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.directory.namespace.Visibilities;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.Outbound;
import dev.wotdir.runtime.Unis;
import dev.wotdir.store.ReadBarrier;
import dev.wotdir.task.TaskSecrets;
import dev.wotdir.task.TaskStore;
import dev.wotdir.thing.Change;
import dev.wotdir.thing.NamespaceName;
import dev.wotdir.thing.Visibility;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Adds, lists and deletes webhooks. Each belongs to its creator. */
@Singleton
public class Webhooks {
    private static final int MAX_PER_OWNER = 100;
    private static final int MAX_NAMESPACES = 1000;
    private static final int MAX_SECRET_LENGTH = 1000;

    private final TaskStore store;
    private final ReadBarrier barrier;
    private final Outbound outbound;
    private final TaskSecrets secrets;
    private final Visibilities visibilities;

    Webhooks(TaskStore store, ReadBarrier barrier, Outbound outbound, TaskSecrets secrets, Visibilities visibilities) {
        this.visibilities = visibilities;
        this.store = store;
        this.barrier = barrier;
        this.outbound = outbound;
        this.secrets = secrets;
    }

    /** The webhook gets the changes from the current revision on, in the namespaces that the caller sees now. */
    public Uni<Webhook> create(Caller caller, NewWebhook request) {
        requireSubject(caller);
        if (request.namespaces().size() > MAX_NAMESPACES) {
            throw Refusal.invalidField("namespaces", "may hold " + MAX_NAMESPACES + " names");
        }
        List<String> wanted = request.namespaces().isEmpty() ? List.of(Visibility.ANY) : request.namespaces();
        Set<String> visible = new HashSet<>();
        Uni<Void> checked = Unis.forEach(
                wanted,
                name -> visibilities
                        .of(name.equals(Visibility.ANY) ? caller : caller.naming(NamespaceName.parse(name)))
                        .invoke(visibility -> visible.addAll(visibility.namespaces())));
        return checked.chain(() -> create(caller, visible, request));
    }

    private Uni<Webhook> create(Caller caller, Set<String> namespaces, NewWebhook request) {
        URI url = Call.url(request.callbackURL());
        List<String> types = checkedTypes(request.types());
        if (!request.diff().isBoolean()) {
            throw Refusal.invalidField("diff", "must be a boolean");
        }
        ObjectNode chosen =
                WebhookEntity.settingsOf(types, namespaces, request.diff().booleanValue());
        String secret = request.secret()
                .map(Webhooks::checkedSecret)
                .orElseGet(() -> SigningSecret.random().text());
        ObjectNode settings = secrets.with(chosen, secret, url.toString());
        return outbound.permit(url)
                .chain(() -> store.list(WebhookEntity.class, caller.subject()))
                .invoke(existing -> requireRoom(caller, existing.size()))
                .chain(barrier::head)
                .chain(head ->
                        store.add(new WebhookEntity(url.toString(), caller.subject(), settings, head.revision())))
                .map(Optional::orElseThrow)
                .map(added -> added.toWebhook(request.secret().isPresent() ? Optional.empty() : Optional.of(secret)))
                .invoke(webhook -> Audit.record(caller, "subscribe", webhook.id(), auditField(webhook)));
    }

    /** Empty for what a caller has in a directory without namespaces. */
    private static String auditField(Webhook webhook) {
        String names = String.join(",", webhook.namespaces());
        return names.equals(NamespaceName.DEFAULT.value()) || names.equals(Visibility.ANY)
                ? ""
                : " namespaces=" + names;
    }

    /** The caller's own webhooks, or all of them for an admin. */
    public Uni<List<Webhook>> list(Caller caller) {
        requireSubject(caller);
        return store.list(WebhookEntity.class, caller.subject().filter(any -> !caller.allows(Scope.ADMIN)))
                .map(all -> all.stream()
                        .map(each -> each.toWebhook(Optional.empty()))
                        .toList());
    }

    public Uni<Webhook> get(Caller caller, String id) {
        return findOwn(caller, id).map(found -> found.toWebhook(Optional.empty()));
    }

    public Uni<Void> delete(Caller caller, String id) {
        return findOwn(caller, id).chain(store::delete).invoke(() -> Audit.record(caller, "unsubscribe", id, ""));
    }

    private Uni<WebhookEntity> findOwn(Caller caller, String id) {
        requireSubject(caller);
        return store.find(WebhookEntity.class, id)
                .map(found -> found.orElseThrow(() -> Refusal.notFound("subscription", "id", id)))
                .invoke(webhook -> caller.requireOwner(webhook.owner(), "subscription"));
    }

    /** Public reading is not enough, since a webhook needs an owner. */
    private static void requireSubject(Caller caller) {
        caller.require(caller.subject().isPresent() ? Scope.READ : Scope.ADMIN);
    }

    private static void requireRoom(Caller caller, int existing) {
        if (existing >= MAX_PER_OWNER && !caller.allows(Scope.ADMIN)) {
            throw new Refusal(Refusal.Reason.FORBIDDEN, "A caller may have " + MAX_PER_OWNER + " subscriptions.");
        }
    }

    private static List<String> checkedTypes(List<String> wanted) {
        List<String> known =
                Stream.of(Change.Kind.values()).map(Change.Kind::eventName).toList();
        if (!known.containsAll(wanted)) {
            throw Refusal.invalidField("types", "may hold only " + String.join(", ", known));
        }
        return known.stream()
                .filter(name -> wanted.isEmpty() || wanted.contains(name))
                .toList();
    }

    private static String checkedSecret(String secret) {
        try {
            new SigningSecret(secret).sign("", 0, new byte[0]);
            if (secret.length() <= MAX_SECRET_LENGTH) {
                return secret;
            }
        } catch (IllegalArgumentException noKey) {
            // Refused below.
        }
        throw Refusal.invalidField(
                "secret", "must be whsec_ and Base64, or other text, of at most " + MAX_SECRET_LENGTH + " characters");
    }
}
