package dev.wotdir.api.graphql;

import dev.wotdir.api.graphql.model.ThingType;
import dev.wotdir.store.Cursor;
import dev.wotdir.store.Order;
import dev.wotdir.store.Page;
import dev.wotdir.store.Roster;
import dev.wotdir.store.Thing;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.NonNull;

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
            @Description("Whether more Things follow") boolean hasNextPage,

            @Description("Whether the page was asked for after a cursor")
            boolean hasPreviousPage,

            @Description("The cursor of the first edge") Optional<String> startCursor,

            @Description("What to pass as after for the next page")
            Optional<String> endCursor) {}

    final Page page;
    private final Roster roster;
    private final List<Thing> things;

    private final Operation operation;

    ThingConnection(Page page, Roster roster, List<Thing> things, Operation operation) {
        this.operation = operation;
        this.page = page;
        this.roster = roster;
        this.things = things;
    }

    @Description("The Things")
    public List<@NonNull ThingType> getNodes() {
        return things.stream().map(operation::typeOf).toList();
    }

    @Description("The Things with their cursors")
    public List<@NonNull ThingEdge> getEdges() {
        return things.stream()
                .map(thing -> new ThingEdge(thing, page.order(), operation))
                .toList();
    }

    @Description("How to go on")
    public PageInfo getPageInfo() {
        List<ThingEdge> edges = getEdges();
        boolean nothingAsked = page.limit().orElseThrow() == 0;
        return new PageInfo(
                roster.more(),
                page.after().isPresent(),
                edges.stream().findFirst().map(ThingEdge::getCursor),
                // Prefer the cursor from the page's snapshot, which is right even if the last Thing has changed since.
                (nothingAsked ? page.after() : roster.next())
                        .map(Cursor::encode)
                        .or(() -> edges.stream().reduce((first, later) -> later).map(ThingEdge::getCursor)));
    }

    @Description("The revision to subscribe after, so as to miss no change")
    public String getRevision() {
        return Long.toString(roster.head().revision());
    }
}
