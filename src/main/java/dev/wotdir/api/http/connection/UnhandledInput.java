package dev.wotdir.api.http.connection;

import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.ContinuationWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Estimates how much an HTTP/1 connection or a WebSocket has received but not yet handed to the application, by
 * comparing the input and output of Netty's decoder. Not thread-safe.
 */
final class UnhandledInput {
    /** Headers are parsed as they arrive, and very short ones take this many times their text in memory. */
    private static final int HEADER_GROWTH = 25;

    private static final int MAX_HEADER_BYTES = 20 << 10;
    private static final int MAX_LINE_BYTES = 256 << 10;
    private static final int MAX_FRAME_HEADER_BYTES = 14;

    /** Allowance for protocol framing, which is received but is part of no decoded message. */
    private static final int FRAMING_BYTES = 512;

    private static final int MESSAGE_BYTES = 200;
    private static final int PIPELINED_REQUEST_BYTES = 2 << 10;

    private long lastRead;
    private long undecoded;

    /** The decoder keeps a buffer of this size for as long as the connection lasts. */
    private long longestLine;

    private int pipelinedRequests;
    private long pipelinedBytes;
    private boolean lastPipelinedIsComplete;

    /** The sizes of the socket's whole messages, and of the fragments of its next one. */
    private final Deque<Long> messages = new ArrayDeque<>(0);

    private long fragments;

    void received(int bytes) {
        lastRead = bytes;
        undecoded += bytes;
    }

    /** {@code busy} says whether an earlier request is still being answered. */
    void decoded(Object message, boolean busy) {
        if (message instanceof HttpRequest request) {
            RequestHead head = RequestHead.of(request.uri(), request.headers());
            decodedHead(head);
            if (busy) {
                pipelinedRequests++;
                pipelinedBytes += PIPELINED_REQUEST_BYTES + head.heapBytes();
            }
        } else if (message instanceof HttpContent content) {
            decodedContent(content.content().readableBytes());
        } else if (message instanceof WebSocketFrame frame) {
            decodedFrame(frame);
        }
        lastPipelinedIsComplete = message instanceof LastHttpContent;
    }

    void decodedHead(RequestHead head) {
        subtract(head.textBytes());
        noteLine(head.lineBytes());
    }

    private void decodedContent(int bytes) {
        if (undecoded - lastRead > FRAMING_BYTES) {
            noteLine(undecoded); // the bytes left over from earlier reads were a chunk's size line
        }
        subtract(bytes);
        pipelinedBytes += pipelinedRequests > 0 ? MESSAGE_BYTES + bytes : 0;
    }

    private void decodedFrame(WebSocketFrame frame) {
        int bytes = frame.content().readableBytes();
        subtract(MAX_FRAME_HEADER_BYTES + bytes);
        if (frame instanceof TextWebSocketFrame
                || frame instanceof BinaryWebSocketFrame
                || frame instanceof ContinuationWebSocketFrame) {
            fragments += MESSAGE_BYTES + bytes;
            if (frame.isFinalFragment()) {
                messages.add(fragments);
                fragments = 0;
            }
        }
    }

    /** After a message, only bytes of the last read can remain. Capping at that keeps errors from adding up. */
    private void subtract(long bytes) {
        undecoded = Math.max(0, Math.min(lastRead, undecoded - bytes));
    }

    private void noteLine(long bytes) {
        if (bytes > FRAMING_BYTES) {
            longestLine = Math.max(longestLine, Math.min(MAX_LINE_BYTES, bytes));
        }
    }

    /** The next request has reached the router. */
    void requestBegun() {
        if (pipelinedRequests > 0 && --pipelinedRequests == 0) {
            pipelinedBytes = 0;
        }
    }

    void messageHandled() {
        messages.poll();
    }

    boolean hasPipelinedRequests() {
        return pipelinedRequests > 0;
    }

    boolean endsInPipelinedRequest() {
        return hasPipelinedRequests() && !lastPipelinedIsComplete;
    }

    /** The estimate for an HTTP/1 connection. Undecoded bytes may be a long line or many headers. */
    long requestBytes() {
        noteLine(undecoded);
        long partial = Math.max(0, undecoded - FRAMING_BYTES);
        return pipelinedBytes + 2 * (longestLine + partial) + HEADER_GROWTH * Math.min(partial, MAX_HEADER_BYTES);
    }

    /** The estimate for a WebSocket. */
    long messageBytes() {
        return undecoded
                + fragments
                + messages.stream().mapToLong(Long::longValue).sum();
    }
}
