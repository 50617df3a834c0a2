package dev.wotdir.api.rest;

import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.api.http.BaseUrl;
import dev.wotdir.api.http.filter.RouteInfo;
import dev.wotdir.directory.history.Erasures;
import dev.wotdir.directory.history.ThingHistory;
import dev.wotdir.td.ThingId;
import dev.wotdir.td.Timestamps;
import dev.wotdir.thing.history.HistoryEntry;
import dev.wotdir.thing.history.HistoryFilter;
import dev.wotdir.uri.QueryParameters;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jboss.resteasy.reactive.RestResponse;

/** The list of changes, and erasing a Thing's earlier versions. */
@Path(HistoryResource.PATH)
@RouteInfo(access = RouteInfo.Access.READ_OR_ADMIN)
@RegisterForReflection
public class HistoryResource {
    static final String PATH = "/history";

    private final ThingHistory history;
    private final Erasures erasures;
    private final BaseUrl baseUrl;

    HistoryResource(ThingHistory history, Erasures erasures, BaseUrl baseUrl) {
        this.history = history;
        this.erasures = erasures;
        this.baseUrl = baseUrl;
    }

    public record Item(long revision, Instant time, String kind, String id, Optional<String> author, String namespace) {
        static Item of(HistoryEntry entry) {
            return new Item(
                    entry.revision(),
                    entry.time(),
                    entry.kind().label(),
                    entry.id().value(),
                    entry.author(),
                    entry.namespace().value());
        }
    }

    @GET
    public Uni<RestResponse<List<Item>>> list(@Context Caller caller, @Context QueryParameters query) {
        HistoryFilter filter = new HistoryFilter(
                query.text("id").map(ThingId::new),
                query.text("since").map(time -> Timestamps.parseParameter("since", time)),
                query.text("until").map(time -> Timestamps.parseParameter("until", time)),
                query.choice("kind", HistoryEntry.Kind.values()),
                query.text("author"));
        long limit = query.number("limit", 1).orElse(ThingHistory.DEFAULT_LIMIT);
        return history.list(caller, filter, query.number("before", 0), limit)
                .map(page -> ResponseWriter.page(
                        page.entries().stream().map(Item::of).toList(),
                        baseUrl.path(PATH),
                        query,
                        "before",
                        page.next().stream().boxed().findFirst()));
    }

    @DELETE
    public Uni<Void> erase(@Context Caller caller, @Context QueryParameters query) {
        caller.require(Scope.ADMIN);
        // Someone who gives a filter of the listing expects to erase less than this would.
        if (query.text("id").filter(id -> !id.isEmpty()).isEmpty()
                || !query.encodedWithout("id", "namespace").isEmpty()) {
            throw Refusal.invalid("An erasure takes one Thing's id and nothing else, as in /history?id=urn:lamp.");
        }
        return erasures.erase(caller, new ThingId(query.text("id").orElseThrow()));
    }
}
