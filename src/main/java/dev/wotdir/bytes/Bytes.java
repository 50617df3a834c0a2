package dev.wotdir.bytes;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** Helpers for byte arrays. */
public final class Bytes {
    private Bytes() {}

    /** CRC-32. */
    public static long checksum(byte[] bytes) {
        CRC32 checksum = new CRC32();
        checksum.update(bytes);
        return checksum.getValue();
    }

    public static String checksumInHex(byte[] bytes) {
        return Long.toHexString(checksum(bytes));
    }

    /** A file that is part of the program. */
    public static byte[] resource(String path) {
        try (InputStream in = Objects.requireNonNull(Bytes.class.getResourceAsStream(path), path)) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static byte[] join(byte[]... parts) {
        return join(Stream.of(parts).map(ByteBuffer::wrap).toList());
    }

    /** Concatenates the remaining bytes of the buffers, without changing their positions. */
    public static byte[] join(List<ByteBuffer> parts) {
        int length = 0;
        for (ByteBuffer part : parts) {
            length = Math.addExact(length, part.remaining());
        }
        byte[] all = new byte[length];
        int at = 0;
        for (ByteBuffer part : parts) {
            part.get(part.position(), all, at, part.remaining());
            at += part.remaining();
        }
        return all;
    }
}
