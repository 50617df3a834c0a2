package dev.wotdir.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Bytes;
import dev.wotdir.directory.Listing;
import dev.wotdir.store.Condition;
import dev.wotdir.store.Cursor;
import dev.wotdir.store.Order;
import dev.wotdir.store.Page;
import dev.wotdir.store.Roster;
import dev.wotdir.store.Thing;
import dev.wotdir.td.Contexts;
import dev.wotdir.td.Json;
import io.smallrye.mutiny.Multi;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;

/** The parameters of {@code GET /things}, and the links and the body that follow from them. */
public final class ListingRequest {
    private static final ByteBuffer COMMA = ByteBuffer.wrap(new byte[] {','});

    private final Parameters query;
    private final String path;
    private final boolean collection;
    private final Order order;
    private final Optional<Cursor> cursor;
    private final long offset;
    private final OptionalLong limit;

    public ListingRequest(Parameters query, String path) {
        this.query = query;
        this.path = path;
        this.collection = query.oneOf("format", "array", "collection").equals(Optional.of("collection"));
        this.order = new Order(
                query.choice("sort_by", Order.Key.values()).orElse(Order.Key.ID),
                query.oneOf("sort_order", "asc", "desc").equals(Optional.of("desc")));
        this.cursor = query.text("cursor").map(text -> Cursor.decode(text, order));
        this.offset = query.number("offset", 0).orElse(0);
        this.limit = query.number("limit", 1);
    }

    public Page page(Condition filter) {
        return new Page(filter, order, cursor, offset, limit, collection);
    }

    /** One header value, since some clients read only the first {@code Link} line. */
    public String links(Roster roster, String tagSuffix) {
        String canonical = "<" + link(query.encodedWithout("offset", "limit", "cursor", "format"))
                + ">; rel=\"canonical\"; etag=\"" + roster.orderTag() + tagSuffix + '"';
        return next(roster).map(next -> "<" + next + ">; rel=\"next\",").orElse("") + canonical;
    }

    private Optional<String> next(Roster roster) {
        return roster.next().map(next -> {
            List<String> parameters = new ArrayList<>(query.encodedWithout("offset", "cursor"));
            parameters.add(0, "offset=" + (offset + roster.keys().size()));
            parameters.add("cursor=" + next.encode());
            return link(parameters);
        });
    }

    private String link(List<String> parameters) {
        return parameters.isEmpty() ? path : path + "?" + String.join("&", parameters);
    }

    public Multi<byte[]> body(Listing listing) {
        String opening = collection ? envelope(listing.roster()) : "[";
        AtomicBoolean begun = new AtomicBoolean();
        String closing = collection ? "]}" : "]";
        return listing.chunks()
                .filter(chunk -> !chunk.things().isEmpty() || listing.isLast(chunk))
                .map(chunk -> {
                    String separator = chunk.things().isEmpty() ? "" : ",";
                    return join(
                            begun.getAndSet(true) ? separator : opening,
                            chunk.things(),
                            listing.isLast(chunk) ? closing : "");
                });
    }

    /** A collection up to the opening bracket of its members. */
    private String envelope(Roster roster) {
        ObjectNode envelope = Json.object()
                .put("@context", Contexts.DISCOVERY)
                .put("@type", "ThingCollection")
                .put("@id", link(query.encodedWithout()))
                .put("total", roster.total().orElseThrow());
        next(roster).ifPresent(next -> envelope.put("next", next));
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
