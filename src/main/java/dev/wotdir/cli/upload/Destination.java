package dev.wotdir.cli.upload;

import dev.wotdir.cli.io.LocalModels.ModelFile;
import dev.wotdir.cli.upload.UploadQueue.Upload;
import java.util.List;
import java.util.function.BiConsumer;

/** Where an import sends its documents. Several threads may call it at once. */
public abstract sealed class Destination permits Storing, DryRun {
    /** How many calls of {@link #put} should run at once. */
    abstract int workers();

    /** Tells the outcome of each TD, in order. Their ids are distinct. */
    abstract void put(List<Upload> tds, BiConsumer<Upload, Outcome> outcome);

    abstract Outcome put(ModelFile model);
}
