package dev.wotdir.thing.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.wotdir.Refusal;
import dev.wotdir.bytes.Sha256;
import dev.wotdir.json.Json;
import dev.wotdir.td.ThingId;
import dev.wotdir.thing.Thing;
import java.util.Base64;

/**
 * A position in a listing: just after the Thing with this sort key and id.
 *
 * @param value the sort key as text, or its SHA-256 if it is a title too long for a link
 */
public record Cursor(Order order, String value, boolean hashed, ThingId id) {
    /** Longer titles are not in the index on titles. */
    public static final int MAX_TITLE_BYTES = 512;

    /** The position just after a Thing. */
    public static Cursor after(Thing thing, Order order) {
        String value = switch (order.key()) {
            case ID -> thing.id().value();
            case TITLE -> thing.text().title();
            case CREATED -> Long.toString(thing.registration().created().toEpochMilli());
            case MODIFIED -> Long.toString(thing.registration().modified().toEpochMilli());
        };
        boolean hashed = order.key() == Order.Key.TITLE && value.getBytes(UTF_8).length > MAX_TITLE_BYTES;
        return new Cursor(order, hashed ? Sha256.hex(value) : value, hashed, thing.id());
    }

    /** An opaque text that is safe in a URL. */
    public String encode() {
        ArrayNode fields = Json.array().add(order.key().name()).add(order.descending());
        fields.add(value).add(hashed).add(id.value());
        return Base64.getUrlEncoder().withoutPadding().encodeToString(Json.bytes(fields));
    }

    /** Reads what {@link #encode} wrote for a listing in this order. */
    public static Cursor decode(String text, Order order) {
        try {
            JsonNode fields = Json.parse(new String(Base64.getUrlDecoder().decode(text), UTF_8), 1);
            ThingId id = new ThingId(fields.path(4).asText());
            Cursor cursor =
                    new Cursor(order, fields.path(2).asText(), fields.path(3).asBoolean(), id);
            if (cursor.encode().equals(text) && cursor.isPlausible()) {
                return cursor;
            }
        } catch (IllegalArgumentException | Refusal garbled) {
            // Refused below, like any other invalid cursor.
        }
        throw Refusal.invalid("The cursor is not one that this directory gave for a listing in this order.");
    }

    private boolean isPlausible() {
        return switch (order.key()) {
            case TITLE -> true;
            case ID -> !hashed;
            case CREATED, MODIFIED -> !hashed && value.matches("\\d{1,14}");
        };
    }
}
