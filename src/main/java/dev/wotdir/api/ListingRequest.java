package dev.wotdir.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.bytes.Bytes;
import dev.wotdir.directory.Listing;
import dev.wotdir.json.Json;
import dev.wotdir.search.listing.Filters;
import dev.wotdir.td.Contexts;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.page.Condition;
import dev.wotdir.thing.page.Cursor;
import dev.wotdir.thing.page.Order;
import dev.wotdir.thing.page.Page;
import dev.wotdir.thing.page.PageKeys;
import dev.wotdir.uri.QueryParameters;
import io.smallrye.mutiny.Multi;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/** A request for a listing by REST or CoAP: its query parameters, and the links and JSON of its response. */
public final class ListingRequest {
    private static final ByteBuffer COMMA = ByteBuffer.wrap(new byte[] {','});

    private final QueryParameters query;
    private final String path;
    private final boolean collection;
    private final Page page;

    public ListingRequest(QueryParameters query, String path) {
        this.query = query;
        this.path = path;
        this.collection = query.oneOf("format", "array", "collection").equals(Optional.of("collection"));
        Order order = new Order(
                query.choice("sort_by", Order.Key.values()).orElse(Order.Key.ID),
                query.oneOf("sort_order", "asc", "desc").equals(Optional.of("desc")));
        Optional<Cursor> cursor = query.text("cursor").map(text -> Cursor.decode(text, order));
        long offset = query.number("offset", 0).orElse(0);
        this.page = new Page(Condition.ALWAYS, order, cursor, offset, query.number("limit", 1), collection);
    }

    public Filters filters() {
        return new Filters(query::all);
    }

    public Page page() {
        return page;
    }

    /** One header value, since some clients read only the first {@code Link} line. */
    public String links(PageKeys pageKeys) {
        String canonical = "<" + link(query.encodedWithout("offset", "limit", "cursor", "format"))
                + ">; rel=\"canonical\"; etag=\"" + pageKeys.orderTag() + '"';
        return next(pageKeys).map(next -> "<" + next + ">; rel=\"next\",").orElse("") + canonical;
    }

    private Optional<String> next(PageKeys pageKeys) {
        return pageKeys.next().map(next -> {
            List<String> parameters = new ArrayList<>(query.encodedWithout("offset", "cursor"));
            parameters.add(0, "offset=" + (page.offset() + pageKeys.keys().size()));
            parameters.add("cursor=" + next.encode());
            return link(parameters);
        });
    }

    private String link(List<String> parameters) {
        return parameters.isEmpty() ? path : path + "?" + String.join("&", parameters);
    }

    public Multi<byte[]> body(Listing listing) {
        String opening = collection ? envelope(listing.pageKeys()) : "[";
        AtomicBoolean begun = new AtomicBoolean();
        String closing = collection ? "]}" : "]";
        return listing.chunks()
                .filter(chunk -> !chunk.things().isEmpty() || listing.isLast(chunk))
                .map(chunk -> {
                    String separator = chunk.things().isEmpty() ? "" : ",";
                    String before = begun.getAndSet(true) ? separator : opening;
                    return join(before, chunk.things(), listing.isLast(chunk) ? closing : "");
                });
    }

    /** A collection up to the opening bracket of its members. */
    private String envelope(PageKeys pageKeys) {
        ObjectNode envelope = Json.object()
                .put("@context", Contexts.DISCOVERY)
                .put("@type", "ThingCollection")
                .put("@id", link(query.encodedWithout()))
                .put("total", pageKeys.total().orElseThrow());
        next(pageKeys).ifPresent(next -> envelope.put("next", next));
        String text = Json.text(envelope);
        return text.substring(0, text.length() - 1) + ",\"members\":[";
    }

    private static byte[] join(String before, List<Thing> things, String after) {
        List<ByteBuffer> parts = new ArrayList<>(4 * things.size() + 2);
        parts.add(ByteBuffer.wrap(before.getBytes(UTF_8)));
        for (Thing thing : things) {
            if (parts.size() > 1) {
                parts.add(COMMA);
            }
            parts.addAll(thing.text().parts(thing.registration()));
        }
        parts.add(ByteBuffer.wrap(after.getBytes(UTF_8)));
        return Bytes.join(parts);
    }
}
