package dev.wotdir.api.http;

import dev.wotdir.api.http.connection.RequestMemory;
import io.smallrye.mutiny.Multi;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;

/** A body that is already serialised. Any other result of a resource method is written as JSON. */
public sealed interface ResponseBody {
    /** Each chunk is produced only when the client has taken the previous one. */
    record Streamed(String mediaType, Multi<byte[]> chunks) implements ResponseBody {}

    /**
     * A body in memory. It is charged to its request when it is made, since Quarkus REST queues a resource's result
     * before it is sent, and other requests would take its room meanwhile.
     */
    final class Whole implements ResponseBody {
        final String mediaType;
        final List<byte[]> pieces;
        final long length;

        /** Throws a {@link Refusal} if the memory budget has no room for the body. */
        public Whole(HttpServerRequest request, String mediaType, List<byte[]> pieces) {
            this.mediaType = mediaType;
            this.pieces = pieces;
            long sum = 0;
            for (byte[] piece : pieces) {
                sum += piece.length;
            }
            this.length = sum;
            if (!isSmall()) {
                RequestMemory.of(request).account().take(length + Replies.bytesToSend(request, length));
            }
        }

        boolean isSmall() {
            return pieces.size() == 1 && length <= RequestMemory.SMALL_ANSWER_BYTES;
        }
    }

    static ResponseBody of(HttpServerRequest request, String mediaType, byte[] content) {
        return new Whole(request, mediaType, List.of(content));
    }
}
