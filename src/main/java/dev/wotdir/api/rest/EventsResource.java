package dev.wotdir.api.rest;

import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.api.http.Gate;
import dev.wotdir.api.http.Parameters;
import dev.wotdir.directory.ChangeFeed;
import dev.wotdir.directory.EventFilter;
import dev.wotdir.store.Change;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.EnumSet;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.RestPath;

/** The Events API. */
@Path("/events")
public class EventsResource {
    private final ChangeFeed feed;

    private final Settings settings;

    EventsResource(ChangeFeed feed, Settings settings) {
        this.feed = feed;

        this.settings = settings;
    }

    @GET
    public Uni<Void> all(RoutingContext context) {
        return stream(context, EnumSet.allOf(Change.Kind.class));
    }

    @GET
    @Path("/{event}")
    public Uni<Void> ofType(RoutingContext context, @RestPath String event) {
        Change.Kind kind = Stream.of(Change.Kind.values())
                .filter(candidate -> candidate.eventName().equals(event))
                .findFirst()
                .orElseThrow(() -> Refusal.invalid("The event type must be thing_created, thing_updated or"
                        + " thing_deleted, not " + Refusal.quote(event) + "."));
        return stream(context, Set.of(kind));
    }

    private Uni<Void> stream(RoutingContext context, Set<Change.Kind> kinds) {
        HttpServerRequest request = context.request();
        Parameters query = Parameters.of(request);
        EventFilter filter =
                new EventFilter(kinds, query.unspaced("id").map(ThingId::new), query.text("type"), query.flag("diff"));
        OptionalLong after = lastEventId(request, query);
        EventStream stream = new EventStream(context, filter.diff(), !query.flag("unnamed"), after);
        return feed.watch(Gate.caller(context), after, filter).chain(watch -> stream.run(watch, settings));
    }

    /** The header wins, since an {@code EventSource} reconnects to its first URL with a newer id. */
    private static OptionalLong lastEventId(HttpServerRequest request, Parameters query) {
        return Stream.concat(
                        Stream.ofNullable(request.getHeader("Last-Event-ID")), query.text("last_event_id").stream())
                .filter(id -> !id.isEmpty())
                .mapToLong(id -> Parameters.wholeNumber("The last event id", id, 0))
                .findFirst();
    }
}
