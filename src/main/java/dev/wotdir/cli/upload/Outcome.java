package dev.wotdir.cli.upload;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.cli.remote.Reply;
import java.util.Locale;

/** What became of one document, or would become of it. {@code reason} is empty unless it was refused. */
record Outcome(Result result, String reason) {
    enum Result {
        CREATED,
        REPLACED,
        REFUSED;

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Outcome accepted(boolean existed) {
        return new Outcome(existed ? Result.REPLACED : Result.CREATED, "");
    }

    static Outcome refused(String reason) {
        return new Outcome(Result.REFUSED, reason);
    }

    /** Of the response to a {@code PUT}. */
    static Outcome of(Reply reply) {
        return reply.isSuccess() ? accepted(reply.status() != 201) : refused(reply.why());
    }

    /** Of an entry in the response to a batch. */
    static Outcome of(JsonNode entry) {
        int status = entry.path("status").asInt();
        return status / 100 == 2 ? accepted(status != 201) : refused(Reply.why(status, entry));
    }
}
