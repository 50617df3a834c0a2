package dev.wotdir.api.http;

import dev.wotdir.memory.Account;
import io.vertx.core.buffer.Buffer;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;

/** A body in memory, charged to an account. Reading it as a stream releases each piece. Not thread-safe. */
final class BodyPieces extends InputStream {
    /** Smaller pieces are joined, so that a client cannot make their overhead count. */
    private static final int PIECE_BYTES = 16 << 10;

    private final Account account;
    private final Deque<Buffer> pieces = new ArrayDeque<>();
    private int length;
    private int position;

    BodyPieces(Account account) {
        this.account = account;
    }

    void add(Buffer piece) {
        account.take(piece.length());
        length += piece.length();
        for (int at = 0; at < piece.length(); ) {
            if (pieces.isEmpty() || pieces.getLast().length() == PIECE_BYTES) {
                pieces.add(Buffer.buffer(pieces.isEmpty() ? Math.min(piece.length(), PIECE_BYTES) : PIECE_BYTES));
            }
            int count =
                    Math.min(piece.length() - at, PIECE_BYTES - pieces.getLast().length());
            pieces.getLast().appendBuffer(piece, at, count);
            at += count;
        }
    }

    /** Of all that was added. */
    int length() {
        return length;
    }

    /** The whole body, which stays charged. */
    byte[] join() {
        byte[] whole = new byte[length];
        for (int at = 0; !pieces.isEmpty(); at += pieces.remove().length()) {
            pieces.getFirst().getBytes(whole, at);
        }
        return whole;
    }

    @Override
    public int read(byte[] into, int offset, int max) {
        Buffer piece = pieces.peek();
        if (piece == null) {
            return -1;
        }
        int count = Math.min(max, piece.length() - position);
        piece.getBytes(position, position + count, into, offset);
        position += count;
        if (position == piece.length()) {
            position = 0;
            account.give(pieces.remove().length());
        }
        return count;
    }

    @Override
    public int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    /** Before Java 23, GZIPInputStream stops after a gzip member if this is 0. */
    @Override
    public int available() {
        return pieces.isEmpty() ? 0 : 1;
    }
}
