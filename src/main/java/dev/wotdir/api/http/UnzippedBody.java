package dev.wotdir.api.http;

import dev.wotdir.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;

/** Decompresses a body that is in memory. A defect in it, or more than a limit of bytes, is a {@link Refusal}. */
final class UnzippedBody extends InputStream {
    private final InputStream unzipped;
    private final int maxBytes;
    private long length;

    UnzippedBody(InputStream zipped, int maxBytes) {
        this.maxBytes = maxBytes;
        try {
            this.unzipped = new GZIPInputStream(zipped, 8192);
        } catch (IOException e) {
            throw broken();
        }
    }

    @Override
    public int read(byte[] into, int offset, int max) {
        try {
            int count = unzipped.read(into, offset, max);
            length += Math.max(0, count);
            if (length > maxBytes) {
                throw tooLarge(maxBytes);
            }
            return count;
        } catch (IOException e) {
            throw broken();
        }
    }

    @Override
    public int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    /** Also closes it. */
    @Override
    public byte[] readAllBytes() {
        try (unzipped) {
            return super.readAllBytes();
        } catch (IOException e) {
            throw broken();
        }
    }

    @Override
    public void close() throws IOException {
        unzipped.close();
    }

    static Refusal tooLarge(int maxBytes) {
        return Refusal.tooLarge("A body may have at most " + maxBytes + " bytes, after decompression.");
    }

    private static Refusal broken() {
        return Refusal.invalid("The body is not the whole gzip stream that Content-Encoding says it is.");
    }
}
