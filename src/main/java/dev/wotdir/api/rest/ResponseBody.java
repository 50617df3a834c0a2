package dev.wotdir.api.rest;

import io.smallrye.mutiny.Multi;
import java.util.List;

/** A body that is already serialised. Any other result of a resource method is written as JSON. */
public sealed interface ResponseBody {
    record Whole(String mediaType, List<byte[]> pieces) implements ResponseBody {}

    /** Each chunk is produced only when the client has taken the previous one. */
    record Streamed(String mediaType, Multi<byte[]> chunks) implements ResponseBody {}

    static ResponseBody of(String mediaType, byte[] content) {
        return new Whole(mediaType, List.of(content));
    }
}
