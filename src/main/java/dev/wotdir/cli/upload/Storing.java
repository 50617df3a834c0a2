package dev.wotdir.cli.upload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.api.http.MediaTypes;
import dev.wotdir.cli.io.LocalModels.ModelFile;
import dev.wotdir.cli.remote.Query;
import dev.wotdir.cli.remote.RemoteDirectory;
import dev.wotdir.cli.upload.RemoteBatches.Operation;
import dev.wotdir.cli.upload.UploadQueue.Upload;
import dev.wotdir.td.DocumentKind;
import dev.wotdir.td.model.ModelNames;
import dev.wotdir.uri.Percent;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Stores the documents in a directory, in batches if it takes them. */
public final class Storing extends Destination {
    private static final int SINGLE_WORKERS = 8;

    /** The directory parses one batch while its database stores another. */
    private static final int BATCH_WORKERS = 3;

    private final RemoteDirectory directory;
    private final RemoteBatches batches;
    private final boolean compatible;

    /** {@code compatible} has the directory refuse breaking changes of models. */
    public Storing(RemoteDirectory directory, boolean compatible) {
        this.directory = directory;
        this.batches = new RemoteBatches(directory);
        this.compatible = compatible;
    }

    @Override
    int workers() {
        return batches.areOffered() ? BATCH_WORKERS : SINGLE_WORKERS;
    }

    /** Whatever a batch has left undecided goes singly, which waits out an outage and gives each TD its own reason. */
    @Override
    void put(List<Upload> tds, BiConsumer<Upload, Outcome> outcome) {
        Optional<List<JsonNode>> entries = batches.send(tds.stream()
                .map(upload -> new Operation("\"op\":\"put\",\"td\":", upload.td()))
                .toList());
        for (int i = 0; i < tds.size(); i++) {
            Upload upload = tds.get(i);
            boolean decided =
                    entries.isPresent() && entries.get().get(i).path("status").asInt() != 503;
            outcome.accept(
                    upload,
                    decided
                            ? Outcome.of(entries.orElseThrow().get(i))
                            : put(directory.urlOf(RemoteDirectory.pathOf(upload.id())), MediaTypes.TD, upload.td()));
        }
    }

    @Override
    Outcome put(ModelFile model) {
        String url = new Query()
                .with("url", model.url())
                .with("compatible", Optional.of(true).filter(any -> compatible))
                .on(urlOf(directory, model));
        String mediaType = model.isSdf() ? DocumentKind.SDF_TYPE : DocumentKind.MODEL_TYPE;
        return put(url, mediaType, model.text().getBytes(UTF_8));
    }

    static String urlOf(RemoteDirectory directory, ModelFile model) {
        return directory.base() + ModelNames.PATH + Percent.encode(model.name());
    }

    private Outcome put(String url, String mediaType, byte[] document) {
        return Outcome.of(directory.send(directory.request(url).method("PUT", mediaType, document)));
    }
}
