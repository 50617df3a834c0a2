package dev.wotdir.api.rest;

import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.api.http.filter.RouteInfo;
import dev.wotdir.directory.feed.ChangeFeed;
import dev.wotdir.directory.feed.EventFilter;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Change;
import dev.wotdir.uri.QueryParameters;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.EnumSet;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.RestPath;

/** The Events API. {@link EventStream} writes the response, within the memory budget. */
@Path("/events")
@RouteInfo(stream = true)
@RegisterForReflection
public class EventsResource {
    private final ChangeFeed feed;
    private final Settings settings;

    EventsResource(ChangeFeed feed, Settings settings) {
        this.feed = feed;
        this.settings = settings;
    }

    @GET
    public Uni<Void> all(@Context Caller caller, @Context QueryParameters query, RoutingContext context) {
        return stream(caller, EnumSet.allOf(Change.Kind.class), query, context);
    }

    @GET
    @Path("/{event}")
    public Uni<Void> ofType(
            @Context Caller caller, @RestPath String event, @Context QueryParameters query, RoutingContext context) {
        Change.Kind kind = Stream.of(Change.Kind.values())
                .filter(candidate -> candidate.eventName().equals(event))
                .findFirst()
                .orElseThrow(() -> Refusal.invalid("The event type must be thing_created, thing_updated or"
                        + " thing_deleted, not " + Refusal.quote(event) + "."));
        return stream(caller, Set.of(kind), query, context);
    }

    private Uni<Void> stream(Caller caller, Set<Change.Kind> kinds, QueryParameters query, RoutingContext context) {
        EventFilter filter = new EventFilter(
                kinds, query.withSpacesAsPlus("id").map(ThingId::new), query.text("type"), query.flag("diff"));
        OptionalLong after = lastEventId(context.request(), query);
        EventStream stream = new EventStream(context, !query.flag("unnamed"), after);
        return feed.watch(caller, after, filter).chain(watch -> stream.run(watch, settings));
    }

    /** The header wins, since an {@code EventSource} reconnects to its first URL with a newer id. */
    private static OptionalLong lastEventId(HttpServerRequest request, QueryParameters query) {
        return Stream.concat(
                        Stream.ofNullable(request.getHeader("Last-Event-ID")), query.text("last_event_id").stream())
                .filter(id -> !id.isEmpty())
                .mapToLong(id -> QueryParameters.wholeNumber("The last event id", id, 0))
                .findFirst();
    }
}
