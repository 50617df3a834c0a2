package dev.wotdir.thing;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.bytes.Bytes;
import dev.wotdir.json.Json;
import dev.wotdir.json.TreeSize;
import dev.wotdir.td.Registration;
import dev.wotdir.td.Timestamps;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A document as it is served, without the times in its {@code registration}. Each renewal changes those, so they are
 * stored separately and inserted into the bytes when the document is served, without parsing.
 */
public final class StoredText {
    private final byte[] utf8;
    private final int splice;

    /** Computed on first use. Threads may race, since they compute the same values. */
    private volatile @Nullable MemberOffsets offsets;

    private volatile long treeSize;

    /** Keeps {@code utf8} without copying. {@code splice} is the offset of the brace that closes the registration. */
    public StoredText(byte[] utf8, int splice) {
        this.utf8 = utf8;
        this.splice = splice;
    }

    /** Writes a document that has a {@code registration} object. */
    public static StoredText of(ObjectNode document) {
        StringBuilder text = new StringBuilder(4096).append('{');
        int closingBrace = 0;
        for (var member : document.properties()) {
            Json.writeName(member.getKey(), text);
            Json.write(member.getValue(), text);
            if (member.getKey().equals(Registration.MEMBER)) {
                closingBrace = text.length() - 1;
            }
        }
        byte[] utf8 = text.append('}').toString().getBytes(UTF_8);
        return new StoredText(utf8, utf8.length - text.substring(closingBrace).getBytes(UTF_8).length);
    }

    /** The bytes themselves, not a copy. */
    public byte[] utf8() {
        return utf8;
    }

    public int splice() {
        return splice;
    }

    /** A fresh tree, without the times. */
    public ObjectNode json() {
        return (ObjectNode) Json.read(utf8);
    }

    /**
     * The document with its times, parsed on demand. It is read-only and not thread-safe.
     *
     * @param charge is told the size of each part before it is parsed, and may throw
     */
    public JsonNode view(Registration registration, LongConsumer charge) {
        MemberOffsets known = offsets;
        if (known == null) {
            known = MemberOffsets.of(utf8);
            offsets = known;
        }
        if (known.size() > 0) {
            return new LazyTd(this, known, registration, charge);
        }
        charge.accept(treeSize());
        return Json.read(with(registration));
    }

    /** The estimated memory of {@link #json}. */
    public long treeSize() {
        if (treeSize == 0) {
            treeSize = TreeSize.of(utf8);
        }
        return treeSize;
    }

    /** The title, read without building a tree. */
    public String title() {
        try (JsonParser parser = Json.parser(utf8)) {
            parser.nextToken();
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                parser.nextToken();
                if (name.equals("title")) {
                    return parser.getText();
                }
                parser.skipChildren();
            }
            return "";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public byte[] with(Registration registration) {
        return Bytes.join(parts(registration));
    }

    /** The same bytes in pieces. They share the stored array, and must not be changed. */
    public List<ByteBuffer> parts(Registration registration) {
        return parts(Optional.of(registration.created()), registration.modified(), registration.expires());
    }

    public byte[] with(Optional<Instant> created, Instant modified, Optional<Instant> expires) {
        return Bytes.join(parts(created, modified, expires));
    }

    private List<ByteBuffer> parts(Optional<Instant> created, Instant modified, Optional<Instant> expires) {
        StringBuilder times = new StringBuilder(128).append(utf8[splice - 1] == '{' ? "" : ",");
        created.ifPresent(time ->
                times.append("\"created\":\"").append(Timestamps.format(time)).append("\","));
        times.append("\"modified\":\"").append(Timestamps.format(modified)).append('"');
        expires.ifPresent(time ->
                times.append(",\"expires\":\"").append(Timestamps.format(time)).append('"'));
        return List.of(
                ByteBuffer.wrap(utf8, 0, splice),
                ByteBuffer.wrap(times.toString().getBytes(US_ASCII)),
                ByteBuffer.wrap(utf8, splice, utf8.length - splice));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StoredText text && Arrays.equals(utf8, text.utf8);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(utf8);
    }
}
