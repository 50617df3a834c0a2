package dev.wotdir.cli.upload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.cli.io.Inputs;
import dev.wotdir.cli.io.LocalModels.ModelFile;
import dev.wotdir.cli.remote.RemoteDirectory;
import dev.wotdir.cli.remote.Reply;
import dev.wotdir.cli.upload.RemoteBatches.Operation;
import dev.wotdir.cli.upload.UploadQueue.Upload;
import dev.wotdir.json.Json;
import dev.wotdir.td.schema.TdValidator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * Finds out what would become of the documents, and stores none. A wotdir is sent each write with a condition that
 * never holds, since no Thing has the revision 0. It checks the TD and the caller's rights before the condition. Another
 * directory might ignore a condition, so it gets only reads, and the TDs are checked here.
 */
public final class DryRun extends Destination {
    private static final String NEVER = "\"ifRevision\":0,";

    private final RemoteDirectory directory;
    private final RemoteBatches batches;

    public DryRun(RemoteDirectory directory) {
        this.directory = directory;
        this.batches = new RemoteBatches(directory);
        batches.refusalOfCaller().ifPresent(why -> {
            throw new CannotStart("Every document would be refused: " + why);
        });
    }

    /** One keeps the report in the order of the files. */
    @Override
    int workers() {
        return 1;
    }

    @Override
    void put(List<Upload> tds, BiConsumer<Upload, Outcome> outcome) {
        Optional<List<JsonNode>> entries =
                batches.send(tds.stream().flatMap(DryRun::probes).toList());
        for (int i = 0; i < tds.size(); i++) {
            Upload upload = tds.get(i);
            int first = 2 * i;
            outcome.accept(
                    upload,
                    entries.flatMap(all -> outcomeOf(all.get(first), all.get(first + 1)))
                            .orElseGet(() -> checkedHere(upload)));
        }
    }

    /** The write itself, and a patch, whose status tells a token that may not read whether the Thing exists. */
    private static Stream<Operation> probes(Upload upload) {
        return Stream.of(
                new Operation(NEVER + "\"op\":\"put\",\"td\":", upload.td()),
                new Operation(
                        NEVER + "\"op\":\"patch\",\"patch\":{\"title\":\"\"},\"id\":",
                        Json.bytes(TextNode.valueOf(upload.id()))));
    }

    private static Optional<Outcome> outcomeOf(JsonNode put, JsonNode patch) {
        int status = put.path("status").asInt();
        int patchStatus = patch.path("status").asInt();
        if (status == 503 || patchStatus == 503) {
            return Optional.empty();
        }
        return Optional.of(status == 412 ? Outcome.accepted(patchStatus == 412) : Outcome.of(put));
    }

    private Outcome checkedHere(Upload upload) {
        try {
            TdValidator.require(Json.parse(new String(upload.td(), UTF_8), Inputs.MAX_NESTING));
        } catch (Refusal refusal) {
            return Outcome.refused(refusal.getMessage());
        }
        return lookUp(directory.base() + RemoteDirectory.pathOf(upload.id()));
    }

    @Override
    Outcome put(ModelFile model) {
        return lookUp(Storing.urlOf(directory, model));
    }

    private Outcome lookUp(String url) {
        Reply reply = directory.send(directory.request(url));
        if (!reply.isSuccess() && reply.status() != 404) {
            throw directory.failure(reply);
        }
        return Outcome.accepted(reply.isSuccess());
    }
}
