package dev.wotdir.api.rest;

import dev.wotdir.api.http.Addresses;
import dev.wotdir.api.http.Gate;
import dev.wotdir.api.http.ListingRequest;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.Parameters;
import dev.wotdir.api.http.Replies;
import dev.wotdir.api.http.connection.RequestMemory;
import dev.wotdir.directory.Catalog;
import dev.wotdir.search.sparql.SparqlSearch;
import dev.wotdir.store.Condition;
import dev.wotdir.store.Roster;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.List;

/** Answers a request for a listing of Things, with its filters, its paging and its links. */
@Singleton
class Listings {
    private static final List<String> OFFERED = List.of(MediaTypes.JSON_LD, MediaTypes.JSON, MediaTypes.TD);

    private final Catalog catalog;
    private final SparqlSearch sparql;
    private final Addresses addresses;

    Listings(Catalog catalog, SparqlSearch sparql, Addresses addresses) {
        this.catalog = catalog;
        this.sparql = sparql;
        this.addresses = addresses;
    }

    /**
     * @param path the listing's own
     * @param among which Things it is about
     * @param variant goes into its tags, and changes when {@code among} does
     */
    Uni<Void> answer(RoutingContext context, String path, Condition among, String variant) {
        HttpServerRequest request = context.request();
        String mediaType = MediaTypes.negotiate(request, OFFERED);
        Parameters query = Parameters.of(request);
        ListingRequest wanted = new ListingRequest(query, addresses.path(path));
        return sparql.filter(Gate.caller(context), query::text)
                .chain(filter ->
                        catalog.list(Gate.caller(context), wanted.page(Condition.All.of(List.of(among, filter)))))
                .chain(listing -> {
                    Roster roster = listing.roster();
                    RequestMemory.of(request).account().take(roster.keys().bytes());
                    request.response().headers().add("Link", wanted.links(roster, variant));
                    request.response()
                            .putHeader(
                                    "Wotdir-Revision",
                                    Long.toString(roster.head().revision()));
                    String tag = roster.stateTag() + variant + "-" + OFFERED.indexOf(mediaType);
                    return EntityTags.unlessCached(
                            request, tag, () -> Replies.stream(request, mediaType, wanted.body(listing)));
                });
    }
}
