package dev.wotdir.cli.upload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.cli.remote.RemoteDirectory;
import dev.wotdir.cli.remote.Reply;
import dev.wotdir.json.Json;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Optional;

/** {@code POST /batch}, which the standard does not have. */
final class RemoteBatches {
    /** An operation: its members up to the name of the last one, and that member's value. */
    @SuppressWarnings("ArrayRecordComponent")
    record Operation(String start, byte[] last) {}

    private final RemoteDirectory directory;
    private final Reply toEmptyBatch;
    private final boolean offered;

    RemoteBatches(RemoteDirectory directory) {
        this.directory = directory;
        this.toEmptyBatch = post(List.of());
        this.offered = entriesOf(toEmptyBatch, 0).isPresent();
    }

    boolean areOffered() {
        return offered;
    }

    /** Why the caller may write nothing, if that is so. */
    Optional<String> refusalOfCaller() {
        return Optional.of(toEmptyBatch).filter(reply -> reply.status() == 403).map(Reply::why);
    }

    /** The entry for each operation. Empty if the batch as a whole was not taken. */
    Optional<List<JsonNode>> send(List<Operation> operations) {
        return offered ? entriesOf(post(operations), operations.size()) : Optional.empty();
    }

    private Reply post(List<Operation> operations) {
        ByteArrayOutputStream lines = new ByteArrayOutputStream();
        for (Operation operation : operations) {
            lines.writeBytes(("{" + operation.start()).getBytes(UTF_8));
            lines.writeBytes(operation.last());
            lines.writeBytes("}\n".getBytes(UTF_8));
        }
        return directory.send(directory
                .request(directory.urlOf("/batch"))
                .method("POST", MediaTypes.JSON_LINES, lines.toByteArray()));
    }

    private static Optional<List<JsonNode>> entriesOf(Reply reply, int operations) {
        return reply.json()
                .filter(entries -> reply.status() == 200 && entries.isArray() && entries.size() == operations)
                .map(Json::oneOrMany);
    }
}
