package dev.wotdir.directory;

import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.directory.namespace.Visibilities;
import dev.wotdir.store.ReadBarrier;
import dev.wotdir.store.cache.ThingCache;
import dev.wotdir.store.read.PageKeysReader;
import dev.wotdir.store.summary.ThingCounts;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Head;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.page.Cluster;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.thing.page.Facet;
import dev.wotdir.thing.page.Grid;
import dev.wotdir.thing.page.Order;
import dev.wotdir.thing.page.Page;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Reads and lists Things. Every read sees every write that was acknowledged, on any replica, before it began. */
@Singleton
public class Catalog {
    private final Visibilities visibilities;
    private final DocumentParser parser;
    private final ThingCache things;
    private final PageKeysReader pages;
    private final ReadBarrier barrier;
    private final ThingCounts counts;

    Catalog(
            Visibilities visibilities,
            DocumentParser parser,
            ThingCache things,
            PageKeysReader pages,
            ReadBarrier barrier,
            ThingCounts counts) {
        this.visibilities = visibilities;
        this.parser = parser;
        this.things = things;
        this.pages = pages;
        this.barrier = barrier;
        this.counts = counts;
    }

    public Uni<Optional<Thing>> find(Caller caller, ThingId id) {
        return visibilities.of(caller).chain(visibility -> things.find(visibility, parser.check(id)));
    }

    /** Like {@link #find}, but a missing Thing is a {@link Refusal}. */
    public Uni<Thing> get(Caller caller, ThingId id) {
        return find(caller, id).map(found -> found.orElseThrow(() -> notFound(id)));
    }

    public Uni<Listing> list(Caller caller, Page page) {
        return visibilities
                .of(caller)
                .chain(visibility -> pages.read(
                                visibility, page, page.isFiltered() ? counts.share(visibility, page.filter()) : 1)
                        .map(pageKeys -> new Listing(visibility, page, pageKeys, things)));
    }

    public Uni<Long> count(Caller caller, Condition filter) {
        Page counted = new Page(filter, Order.BY_ID, Optional.empty(), 0, OptionalLong.of(0), true);
        return visibilities
                .of(caller)
                .chain(visibility -> counts.total(visibility, filter)
                        .chain(known -> known.isPresent()
                                ? Uni.createFrom().item(known.get())
                                : pages.read(visibility, counted, 0)
                                        .map(keys -> keys.total().orElseThrow())));
    }

    public Uni<List<Facet>> facets(Caller caller, Condition filter, List<String> lists, int limit) {
        return visibilities.of(caller).chain(visibility -> counts.facets(visibility, filter, lists, limit));
    }

    public Uni<List<Cluster>> clusters(Caller caller, Condition filter, Grid grid) {
        return visibilities.of(caller).chain(visibility -> counts.clusters(visibility, filter, grid));
    }

    /** The database's time, which is the clock of all registrations. */
    public Uni<Instant> now() {
        return barrier.head().map(Head::now);
    }

    public static Refusal notFound(ThingId id) {
        return Refusal.notFound("Thing", "id", id.value());
    }
}
