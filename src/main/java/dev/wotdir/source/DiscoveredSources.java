package dev.wotdir.source;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.access.Audit;
import dev.wotdir.access.Caller;
import dev.wotdir.json.Json;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.Outbound;
import dev.wotdir.task.ClaimStore;
import dev.wotdir.task.TaskStore;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/** Keeps one source for each service that DNS-SD has found, at the service's current address. */
@Singleton
public class DiscoveredSources {
    private final Sources sources;
    private final TaskStore store;
    private final ClaimStore claims;
    private final Outbound outbound;

    DiscoveredSources(Sources sources, TaskStore store, ClaimStore claims, Outbound outbound) {
        this.sources = sources;
        this.store = store;
        this.claims = claims;
        this.outbound = outbound;
    }

    public Uni<Void> found(String service, String address) {
        URI url = Call.readableUrl(address);
        return outbound.permit(url)
                .chain(() -> store.list(SourceEntity.class, Optional.empty()))
                .chain(all -> update(service, url.toString(), all));
    }

    private Uni<Void> update(String service, String url, List<SourceEntity> all) {
        Optional<SourceEntity> ofService = all.stream()
                .filter(source -> source.setting(SourceEntity.SERVICE).equals(Optional.of(service)))
                .findFirst();
        Optional<SourceEntity> atUrl =
                all.stream().filter(source -> source.url().equals(url)).findFirst();
        if (atUrl.isPresent() && (atUrl.equals(ofService) || !mayChange(atUrl.get()))) {
            return Uni.createFrom().voidItem();
        }
        if (ofService.isPresent()) {
            // Another service that had this address has left it. If it has a new one, it will be found again.
            return atUrl.map(stale -> sources.delete(Caller.anyone(), stale.id().toString()))
                    .orElse(Uni.createFrom().voidItem())
                    .chain(() -> claims.restartAt(ofService.get(), url))
                    .invoke(() -> Audit.record(
                            Caller.anyone(), "move-source", ofService.get().id().toString(), ""));
        }
        if (atUrl.isPresent()) {
            // A source that 0.1.0 discovered has no service name, and has derived its ids from its address.
            ObjectNode settings = atUrl.get().settings();
            return store.replaceSettings(
                    atUrl.get(), named(settings, service, settings.has(SourceEntity.SERVICE) ? service : url));
        }
        NewSource request = new NewSource(url, Optional.empty(), Optional.empty(), Optional.empty());
        return sources.create(Caller.anyone(), request, named(Json.object(), service, service))
                .replaceWithVoid();
    }

    private static ObjectNode named(ObjectNode settings, String service, String idSource) {
        return settings.put(SourceEntity.SERVICE, service).put(SourceEntity.ID_SOURCE, idSource);
    }

    /** Anyone can announce a service, so no service may take over a source that an admin added. */
    private static boolean mayChange(SourceEntity source) {
        return source.owner().isEmpty()
                && !source.settings().has(SourceEntity.REQUESTED)
                && source.toSource().interval().compareTo(Sources.DEFAULT_INTERVAL) == 0;
    }
}
