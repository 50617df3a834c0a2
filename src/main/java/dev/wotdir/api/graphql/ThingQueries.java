package dev.wotdir.api.graphql;

import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.api.graphql.engine.Operation;
import dev.wotdir.api.graphql.model.LinkType;
import dev.wotdir.api.graphql.model.ThingType;
import dev.wotdir.directory.Catalog;
import dev.wotdir.directory.history.ThingHistory;
import dev.wotdir.search.listing.Filters;
import dev.wotdir.search.listing.Listings;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.history.HistoryPoint;
import dev.wotdir.thing.page.Facet;
import dev.wotdir.thing.page.Grid;
import dev.wotdir.thing.page.Order;
import dev.wotdir.thing.page.Page;
import graphql.schema.DataFetchingEnvironment;
import io.smallrye.graphql.api.Context;
import io.smallrye.graphql.api.Nullable;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.graphql.DefaultValue;
import org.eclipse.microprofile.graphql.Description;
import org.eclipse.microprofile.graphql.GraphQLApi;
import org.eclipse.microprofile.graphql.Id;
import org.eclipse.microprofile.graphql.Name;
import org.eclipse.microprofile.graphql.NonNull;
import org.eclipse.microprofile.graphql.Query;
import org.eclipse.microprofile.graphql.Source;

/** Reading Things. */
@GraphQLApi
@Singleton
public record ThingQueries(Catalog catalog, Listings listings, ThingHistory history) {
    @Query
    @Description("The Thing with an id, or null")
    public @Nullable Uni<ThingType> thing(
            Context context,
            @Id @Description("Its id") String id,
            @Description("As it was after its last change at or before this revision") Optional<String> revision,
            @Description("As it was after its last change at or before this RFC 3339 time or date")
                    Optional<String> at) {
        Operation operation = Operation.of(context);
        Optional<HistoryPoint> point = HistoryPoint.parse(revision, at);
        return operation.shown(
                point.isPresent()
                        ? history.find(operation.caller(), new ThingId(id), point.get(), operation::charge)
                        : catalog.find(operation.caller(), new ThingId(id)));
    }

    @Query
    @Description("A page of the Things that pass a filter")
    public Uni<ThingConnection> things(
            Context context,
            @Description("Which Things") Optional<ThingFilter> filter,
            @Description("In what order") Optional<ThingOrder> orderBy,
            @DefaultValue("50") @Description("The most Things in the page") @Nullable Integer first,
            @Description("A cursor from a page in the same order") Optional<String> after,
            @Description("In place of first: the most Things in a page that ends at before, or at the end")
                    Optional<Integer> last,
            @Description("A cursor from a page in the same order; it needs last") Optional<String> before) {
        Operation operation = Operation.of(context);
        Order order = orderBy.map(ThingOrder::order).orElse(Order.BY_ID);
        if (last.isPresent() ? after.isPresent() : before.isPresent()) {
            throw Refusal.invalid("A page is either first and after, or last and before.");
        }
        Page page = last.isPresent()
                ? ThingConnection.page(order, last.get(), before).reversed()
                : ThingConnection.page(order, first, after);
        Caller caller = caller(context, filter);
        return ThingConnection.of(caller, listings.list(caller, filters(filter), page), last.isPresent(), operation);
    }

    @Description("How many Things pass the filter, on all pages")
    public Uni<Integer> totalCount(@Source ThingConnection connection) {
        return catalog.count(connection.caller, connection.page.filter()).map(Math::toIntExact);
    }

    @Query
    @Description(
            "Counts of the Things that pass a filter, by type, protocol, security scheme, affordance type, unit and namespace")
    public Uni<Facets> facets(
            Context context,
            @Description("Which Things") Optional<ThingFilter> filter,
            @Description("The most values of each kind; 1,000 if it is not given, and no more")
                    Optional<Integer> limit) {
        return listings.facets(
                        caller(context, filter),
                        filters(filter),
                        Facets.selectedIn(context),
                        limit.orElse(Facet.MAX_VALUES))
                .map(Facets::of);
    }

    @Query
    @Description(
            "The Things that pass a filter and have a position, counted in squares of 64 pixels on a map; up to 4,096")
    public Uni<List<@NonNull ClusterType>> clusters(
            Context context,
            @Description("Which Things; its bbox is the part of the map to show") Optional<ThingFilter> filter,
            @Description("The zoom level of a Web Mercator map, from 0 to 24") int zoom) {
        Operation operation = Operation.of(context);
        boolean withThings =
                context.unwrap(DataFetchingEnvironment.class).getSelectionSet().contains("thing");
        return listings.clusters(caller(context, filter), filters(filter), new Grid(zoom))
                .chain(found -> ClusterType.of(found, withThings, operation));
    }

    @Name("thing")
    @Description("The target, if its href is the id of a Thing that is registered here")
    public @Nullable Uni<ThingType> target(Context context, @Source LinkType link) {
        return Operation.of(context).linked(new ThingId(link.getHref()), catalog);
    }

    @Description("The registered Things that have a link to this one, by id")
    public Uni<List<@NonNull ThingType>> linkedFrom(Context context, @Source ThingType thing) {
        return Operation.of(context).linkedFrom(new ThingId(thing.getId()), catalog);
    }

    private static Caller caller(Context context, Optional<ThingFilter> filter) {
        return Operation.of(context).caller().naming(filter.flatMap(given -> given.namespace));
    }

    private static Filters filters(Optional<ThingFilter> filter) {
        return filter.map(ThingFilter::filters).orElse(Filters.NONE);
    }
}
