package dev.wotdir.directory;

import dev.wotdir.Refusal;
import dev.wotdir.store.Condition;
import dev.wotdir.store.Facet;
import dev.wotdir.store.FacetReader;
import dev.wotdir.store.Head;
import dev.wotdir.store.Order;
import dev.wotdir.store.Page;
import dev.wotdir.store.ReadBarrier;
import dev.wotdir.store.RosterReader;
import dev.wotdir.store.Thing;
import dev.wotdir.store.ThingCache;
import dev.wotdir.td.ThingId;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Reads and lists Things. Every read sees every write that was acknowledged, on any replica, before it began. */
@Singleton
public class Catalog {
    private final Documents documents;
    private final ThingCache things;
    private final RosterReader rosters;
    private final ReadBarrier barrier;
    private final FacetReader facets;

    Catalog(Documents documents, ThingCache things, RosterReader rosters, ReadBarrier barrier, FacetReader facets) {
        this.documents = documents;
        this.things = things;
        this.rosters = rosters;
        this.barrier = barrier;
        this.facets = facets;
    }

    public Uni<Optional<Thing>> find(Caller caller, ThingId id) {
        caller.require(Scope.READ);
        return things.find(documents.check(id));
    }

    /** Like {@link #find}, for a Thing that has to be there. */
    public Uni<Thing> get(Caller caller, ThingId id) {
        return find(caller, id).map(found -> found.orElseThrow(() -> notFound(id)));
    }

    public Uni<Listing> list(Caller caller, Page page) {
        caller.require(Scope.READ);
        return rosters.read(page).map(roster -> new Listing(roster, things));
    }

    public Uni<Long> count(Caller caller, Condition filter) {
        caller.require(Scope.READ);
        return rosters.read(new Page(filter, Order.BY_ID, Optional.empty(), 0, OptionalLong.of(0), true))
                .map(roster -> roster.total().orElseThrow());
    }

    public Uni<List<Facet>> facets(Caller caller, Condition filter) {
        caller.require(Scope.READ);
        return facets.count(filter);
    }

    /** The time by the clock that registrations are kept by. */
    public Uni<Instant> now() {
        return barrier.head().map(Head::now);
    }

    static Refusal notFound(ThingId id) {
        return new Refusal(Refusal.Reason.NOT_FOUND, "No Thing has the id " + Refusal.quote(id.value()) + ".");
    }
}
