package dev.wotdir.bytes;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.zip.GZIPInputStream;

/** Reads files that people may have compressed. */
public final class Gzip {
    private Gzip() {}

    /** The stream's content, whether or not it is gzipped. */
    public static InputStream unzipIfNeeded(InputStream bytes) throws IOException {
        PushbackInputStream in = new PushbackInputStream(bytes, 2);
        byte[] start = in.readNBytes(2);
        in.unread(start);
        if (start.length < 2 || start[0] != 0x1F || start[1] != (byte) 0x8B) {
            return in;
        }
        InputStream neverIdle = new FilterInputStream(in) {
            /** Before Java 23, GZIPInputStream stops after a gzip member if available() returns 0. */
            @Override
            public int available() {
                return 1;
            }
        };
        return new GZIPInputStream(neverIdle, 8192);
    }
}
