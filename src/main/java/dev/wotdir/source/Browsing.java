package dev.wotdir.source;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.directory.Audit;
import dev.wotdir.directory.Caller;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.Outbound;
import dev.wotdir.store.Task;
import dev.wotdir.store.TaskStore;
import dev.wotdir.td.Json;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.Map;
import java.util.Optional;

/** Keeps one source for each service that DNS-SD has found, at the address that the service has now. */
@Singleton
public class Browsing {
    /** The setting with the name of a source's service. */
    static final String SERVICE = "service";

    /** The setting that the id of a TD without one is made from, in place of the address, which may change. */
    static final String ID_SOURCE = "idSource";

    /** The setting of a source that someone has asked for. Those of 0.1.0 lack it. */
    static final String REQUESTED = "requested";

    private final Sources sources;
    private final TaskStore store;
    private final Outbound outbound;

    Browsing(Sources sources, TaskStore store, Outbound outbound) {
        this.sources = sources;
        this.store = store;
        this.outbound = outbound;
    }

    public Uni<Void> found(String service, String address) {
        URI url = Call.readableUrl(address);
        return outbound.permit(Call.get(url, Map.of()))
                .chain(() -> store.list(Task.Kind.SOURCE, Optional.empty()))
                .chain(all -> place(
                        service,
                        url.toString(),
                        all.stream()
                                .filter(source -> service.equals(
                                        source.settings().path(SERVICE).asText()))
                                .findFirst(),
                        all.stream()
                                .filter(source -> source.url().equals(url.toString()))
                                .findFirst()));
    }

    /** {@code own} is the service's source, and {@code there} the source that has its address. */
    private Uni<Void> place(String service, String url, Optional<Task> own, Optional<Task> there) {
        if (there.isPresent() && (there.equals(own) || !mayChange(there.get()))) {
            return Uni.createFrom().voidItem();
        }
        if (own.isPresent()) {
            // What had the address before is gone from there. If it has another now, it is found again.
            return there.map(stale -> sources.delete(Caller.anyone(), stale.id().toString()))
                    .orElse(Uni.createFrom().voidItem())
                    .chain(() -> store.move(own.get(), url))
                    .invoke(() -> Audit.record(
                            Caller.anyone(), "move-source", own.get().id().toString(), ""));
        }
        if (there.isPresent()) {
            // A source that 0.1.0 has found has no service yet, and has made its ids from its address.
            JsonNode before = there.get().settings();
            return store.replaceSettings(
                    there.get(),
                    before.<ObjectNode>deepCopy()
                            .put(SERVICE, service)
                            .put(ID_SOURCE, before.has(SERVICE) ? service : url));
        }
        return sources.create(
                        Caller.anyone(),
                        Json.object().put("url", url),
                        Json.object().put(SERVICE, service).put(ID_SOURCE, service))
                .replaceWithVoid();
    }

    /** Anyone can announce a service, so none takes over a source that someone has added. */
    private static boolean mayChange(Task source) {
        return source.owner().isEmpty()
                && !source.settings().has(REQUESTED)
                && source.settings().path("interval").asDouble() == Sources.USUAL_INTERVAL;
    }
}
