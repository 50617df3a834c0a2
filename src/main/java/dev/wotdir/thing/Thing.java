package dev.wotdir.thing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.json.Json;
import dev.wotdir.td.Registration;
import dev.wotdir.td.ThingId;
import java.util.Optional;
import java.util.function.LongConsumer;

/**
 * A registered Thing at one moment.
 *
 * @param key the revision that created it; it stays the same until the Thing is deleted
 * @param revision the revision of its last change
 * @param stamp the stamp of its last change or renewal
 */
public record Thing(
        ThingId id,
        long key,
        long revision,
        long stamp,
        NamespaceName namespace,
        Optional<String> owner,
        StoredText text,
        Registration registration) {
    /** The ETag of the plain TD, without quotes. A renewal changes it, but not the revision that it starts with. */
    public String tag() {
        return revision + "." + stamp;
    }

    public Thing renewed(long newStamp, Registration newTimes) {
        return new Thing(id, key, revision, newStamp, namespace, owner, text, newTimes);
    }

    public Thing atRevision(long other) {
        return new Thing(id, key, other, stamp, namespace, owner, text, registration);
    }

    /** The TD as it is served, in UTF-8. */
    public byte[] utf8() {
        return text.with(registration);
    }

    /** The TD as it is served, as a new tree that the caller may change. */
    public ObjectNode json() {
        return (ObjectNode) Json.read(utf8());
    }

    /** The TD as it is served, read-only; see {@link StoredText#view}. */
    public JsonNode view(LongConsumer charge) {
        return text.view(registration, charge);
    }
}
