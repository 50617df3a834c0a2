package dev.wotdir.api.graphql;

import dev.wotdir.access.Caller;
import dev.wotdir.api.graphql.engine.CostLimit;
import dev.wotdir.api.graphql.engine.Operation;
import dev.wotdir.api.graphql.model.ThingType;
import dev.wotdir.directory.Listing;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.thing.page.Cursor;
import dev.wotdir.thing.page.Order;
import dev.wotdir.thing.page.Page;
import dev.wotdir.thing.page.PageKeys;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.NonNull;
import org.jspecify.annotations.Nullable;

@Description("A page of Things")
public class ThingConnection {
    @Description("A Thing and its place in the listing")
    public static class ThingEdge {
        private final Thing thing;
        private final Order order;
        private final Operation operation;

        ThingEdge(Thing thing, Order order, Operation operation) {
            this.operation = operation;
            this.thing = thing;
            this.order = order;
        }

        @Description("The Thing")
        public ThingType getNode() {
            return operation.typeOf(thing);
        }

        @Description("What to pass as after for the Things that follow this one")
        public String getCursor() {
            return Cursor.after(thing, order).encode();
        }
    }

    @Description("Where a page is in its listing")
    public record PageInfo(
            @Description("Whether more Things follow; with last, whether it was asked for before a cursor")
            boolean hasNextPage,

            @Description("Whether the page was asked for after a cursor; with last, whether more Things come before")
            boolean hasPreviousPage,

            @Description("What to pass as before for the previous page")
            Optional<String> startCursor,

            @Description("What to pass as after for the next page")
            Optional<String> endCursor) {}

    /** With the namespace that the filter names. */
    final Caller caller;

    final Page page;
    private final PageKeys pageKeys;
    private final List<Thing> things;

    /** Whether the page was read from its end, in the reverse of the order that the caller asked for. */
    private final boolean backwards;

    private final Operation operation;

    private ThingConnection(
            Caller caller, Listing listing, List<Thing> things, boolean backwards, Operation operation) {
        this.caller = caller;
        this.page = listing.page();
        this.pageKeys = listing.pageKeys();
        this.things = new ArrayList<>(things);
        this.backwards = backwards;
        if (backwards) {
            Collections.reverse(this.things);
        }
        this.operation = operation;
    }

    static Page page(Order order, @Nullable Integer first, Optional<String> after) {
        OptionalLong limit = OptionalLong.of(first == null ? CostLimit.DEFAULT_FIRST : first);
        return new Page(Condition.ALWAYS, order, after.map(text -> Cursor.decode(text, order)), 0, limit, false);
    }

    static Uni<ThingConnection> of(Caller caller, Uni<Listing> found, boolean backwards, Operation operation) {
        return found.chain(listing -> operation
                .load(listing)
                .map(things -> new ThingConnection(caller, listing, things, backwards, operation)));
    }

    @Description("The Things")
    public List<@NonNull ThingType> getNodes() {
        return things.stream().map(operation::typeOf).toList();
    }

    @Description("The Things with their cursors")
    public List<@NonNull ThingEdge> getEdges() {
        return things.stream()
                .map(thing -> new ThingEdge(thing, backwards ? page.order().reversed() : page.order(), operation))
                .toList();
    }

    @Description("How to go on")
    public PageInfo getPageInfo() {
        List<ThingEdge> edges = getEdges();
        Optional<String> start = edges.stream().findFirst().map(ThingEdge::getCursor);
        Optional<String> end = edges.stream().reduce((first, later) -> later).map(ThingEdge::getCursor);
        if (backwards) {
            return new PageInfo(page.after().isPresent(), pageKeys.more(), start, end);
        }
        boolean nothingAsked = page.limit().orElseThrow() == 0;
        return new PageInfo(
                pageKeys.more(),
                page.after().isPresent(),
                start,
                // Prefer the cursor from the page's snapshot, which is right even if the last Thing has changed since.
                (nothingAsked ? page.after() : pageKeys.next())
                        .map(Cursor::encode)
                        .or(() -> end));
    }

    @Description("The revision to subscribe after, so as to miss no change")
    public String getRevision() {
        return Long.toString(pageKeys.head().revision());
    }
}
