package dev.wotdir.api.rest;

import dev.wotdir.api.ListingRequest;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.api.http.ResponseBody;
import dev.wotdir.api.http.connection.RequestMemory;
import dev.wotdir.directory.Listing;
import dev.wotdir.search.listing.Filters;
import dev.wotdir.thing.page.Page;
import dev.wotdir.thing.page.PageKeys;
import dev.wotdir.uri.QueryParameters;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.function.BiFunction;
import org.jboss.resteasy.reactive.RestResponse;

/** The response to a request for a listing, with its links and its ETag. */
final class ListingResponse {
    private static final List<String> OFFERED = List.of(MediaTypes.JSON_LD, MediaTypes.JSON, MediaTypes.TD);

    private ListingResponse() {}

    /** {@code path} is the listing's own, for its links, and {@code list} is the service call. */
    static Uni<RestResponse<ResponseBody>> of(
            HttpServerRequest request, String path, BiFunction<Filters, Page, Uni<Listing>> list) {
        String mediaType = MediaTypes.negotiate(request, OFFERED);
        ListingRequest wanted = new ListingRequest(new QueryParameters(request.query()), path);
        return list.apply(wanted.filters(), wanted.page()).map(listing -> {
            PageKeys page = listing.pageKeys();
            RequestMemory.of(request).account().take(page.keys().bytes());
            String revision = Long.toString(page.head().revision());
            request.response().putHeader("Link", wanted.links(page)).putHeader("Wotdir-Revision", revision);
            String tag = page.stateTag() + "-" + OFFERED.indexOf(mediaType);
            return new Conditions(request)
                    .respond(tag, () -> new ResponseBody.Streamed(mediaType, wanted.body(listing)));
        });
    }
}
