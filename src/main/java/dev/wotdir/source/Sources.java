package dev.wotdir.source;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Refusal;
import dev.wotdir.access.Audit;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.directory.namespace.Visibilities;
import dev.wotdir.json.Json;
import dev.wotdir.outbound.DidWeb;
import dev.wotdir.outbound.Outbound;
import dev.wotdir.store.postgres.SqlError;
import dev.wotdir.task.TaskSecrets;
import dev.wotdir.task.TaskStore;
import dev.wotdir.thing.NamespaceName;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.math.BigDecimal;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/** Adds, lists and deletes sources, for admins. */
@Singleton
public class Sources {
    static final BigDecimal DEFAULT_INTERVAL = BigDecimal.valueOf(60);
    private static final int MAX_INTERVAL = 365 * 86_400;

    private final TaskStore store;
    private final Outbound outbound;
    private final HarvestedThingStore things;
    private final TaskSecrets secrets;
    private final Visibilities visibilities;

    Sources(
            TaskStore store,
            Outbound outbound,
            HarvestedThingStore things,
            TaskSecrets secrets,
            Visibilities visibilities) {
        this.visibilities = visibilities;
        this.store = store;
        this.outbound = outbound;
        this.things = things;
        this.secrets = secrets;
    }

    public Uni<Source> create(Caller caller, NewSource request) {
        return create(caller, request, Json.object().put(SourceEntity.REQUESTED, true));
    }

    /** {@code settings} holds the internal settings; this method adds those from the request to it. */
    Uni<Source> create(Caller caller, NewSource request, ObjectNode settings) {
        caller.require(Scope.ADMIN);
        NamespaceName namespace = caller.naming(request.namespace()).grants().placeOfNew();
        if (!namespace.equals(NamespaceName.DEFAULT)) {
            settings.put(SourceEntity.NAMESPACE, namespace.value());
        }
        URI home = SourceEntity.firstUrlOf(request.url());
        String url = DidWeb.isDid(request.url()) ? request.url() : home.toString();
        settings.set(SourceEntity.INTERVAL, checkedInterval(request.interval().orElse(DEFAULT_INTERVAL)));
        Optional<Credentials> credentials = request.auth().map(Credentials::of);
        if (credentials.isPresent() && home.getScheme().equalsIgnoreCase("coap")) {
            throw Refusal.invalidField("auth", "cannot be sent by CoAP");
        }
        JsonNode stored =
                request.auth().map(auth -> withAuth(settings, auth, url)).orElse(settings);
        return outbound.permit(home)
                .call(() -> credentials.orElse(null) instanceof Credentials.Client client
                        ? outbound.permit(client.tokenUrl())
                        : Uni.createFrom().voidItem())
                .chain(() -> store.add(new SourceEntity(url, caller.subject(), stored)))
                .onFailure(failure -> SqlError.of(failure) == SqlError.MISSING_REFERENCE)
                .transform(missing -> namespace.unknown())
                .map(added -> added.orElseThrow(
                        () -> new Refusal(Refusal.Reason.CONFLICT, "There is a source for that URL already.")))
                .map(SourceEntity::toSource)
                .invoke(source -> Audit.record(caller, "add-source", source.id(), Audit.namespace(namespace)));
    }

    private static JsonNode checkedInterval(BigDecimal seconds) {
        if (seconds.doubleValue() < 1 || seconds.doubleValue() > MAX_INTERVAL) {
            throw Refusal.invalidField("interval", "must be from 1 to " + MAX_INTERVAL + " seconds");
        }
        return Json.number(seconds.toString());
    }

    private ObjectNode withAuth(ObjectNode settings, JsonNode auth, String url) {
        return secrets.with(
                settings.put(SourceEntity.CREDENTIALS, auth.fieldNames().next()), Json.text(auth), url);
    }

    public Uni<List<Source>> list(Caller caller) {
        caller.require(Scope.ADMIN);
        return visibilities
                .of(caller)
                .chain(visibility -> store.list(SourceEntity.class, Optional.empty())
                        .map(all -> all.stream()
                                .filter(source -> visibility.includes(source.namespace()))
                                .map(SourceEntity::toSource)
                                .toList()));
    }

    public Uni<Source> get(Caller caller, String id) {
        return find(caller, id).map(SourceEntity::toSource);
    }

    /** Deletes the source's Things, the source, and then any Things that a running harvest added. Safe to retry. */
    public Uni<Void> delete(Caller caller, String id) {
        return find(caller, id)
                .call(things::deleteAll)
                .call(store::delete)
                .call(things::deleteAll)
                .invoke(source -> Audit.record(caller, "delete-source", id, Audit.namespace(source.namespace())))
                .replaceWithVoid();
    }

    private Uni<SourceEntity> find(Caller caller, String id) {
        caller.require(Scope.ADMIN);
        return store.find(SourceEntity.class, id)
                .map(found -> found.orElseThrow(() -> Refusal.notFound("source", "id", id)));
    }
}
