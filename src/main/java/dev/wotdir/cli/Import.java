package dev.wotdir.cli;

import dev.wotdir.CannotStart;
import dev.wotdir.cli.io.Inputs;
import dev.wotdir.cli.io.LocalModels;
import dev.wotdir.cli.io.Terminal;
import dev.wotdir.cli.remote.ModelUploads;
import dev.wotdir.cli.remote.RemoteDirectory;
import dev.wotdir.cli.remote.Uploads;
import dev.wotdir.json.DocumentStream;
import dev.wotdir.uri.Percent;
import dev.wotdir.uri.References;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code wotdir import}. */
@RegisterForReflection
@Command(
        name = "import",
        description =
                "Registers TDs, converts Mozilla WebThings descriptions, and stores Thing Models and SDF files under their paths within the folder. It names each refused document, goes on, and exits with 1.",
        footer =
                "%nExamples:%n  wotdir import tds/ more.jsonl --to http://localhost:8080%n  wotdir import tms/ --to http://localhost:8080 --model-url https://a.example/%n  wotdir import https://old.example --to http://localhost:8080")
final class Import implements Callable<Integer> {
    @Parameters(
            arity = "1..*",
            paramLabel = "SOURCE",
            description =
                    "A file with one TD, an array or JSON Lines; a folder; - for standard input; or another directory's URL.")
    List<String> sources;

    @Option(names = "--to", paramLabel = "URL", required = true, description = "The directory to register with.")
    String to;

    @Option(names = "--token", paramLabel = "TOKEN", description = "A bearer token for that directory.")
    Optional<String> token;

    @Option(
            names = "--namespace",
            paramLabel = "NAME",
            description = "The namespace to register in. A Thing that is in another one is moved.")
    Optional<String> namespace;

    @Option(
            names = "--model-url",
            paramLabel = "URL",
            description = "Where the folder of models is published. Each model then stands for this URL and its path.")
    Optional<String> modelUrl;

    @Option(names = "--compatible", description = "Refuses a model that would break a consumer of the stored one.")
    boolean compatible;

    @Mixin
    Inputs inputs;

    private final Terminal terminal = new Terminal();

    /** A file or a directory's URL, and the argument that it was found by. */
    private record Input(String path, String source) {}

    @Override
    public Integer call() {
        List<Input> each = sources.stream()
                .flatMap(source -> (isUrl(source) ? Stream.of(source) : Inputs.files(source).stream())
                        .map(path -> new Input(path, source)))
                .toList();
        if (modelUrl.filter(url -> References.scheme(url).isEmpty()).isPresent()) {
            throw new CannotStart("--model-url looks like https://example.com/models/.");
        }
        RemoteDirectory directory = new RemoteDirectory(to, token).in(namespace);
        try (Uploads tds = new Uploads(directory, terminal)) {
            ModelUploads models = new ModelUploads(directory, terminal, tds::unreadable);
            for (int i = 0; i < each.size(); i++) {
                tds.reached((double) i / each.size());
                read(each.get(i), tds, models);
            }
            int registered = tds.finish();
            int stored = models.finish(compatible);
            terminal.endProgress();
            String ofModels = stored == 0 ? "" : stored + (stored == 1 ? " model" : " models") + " stored, ";
            String ofTds = stored > 0 && registered == 0 ? "" : registered + " registered, ";
            terminal.remark(ofModels + ofTds + tds.refused() + " refused");
            return tds.refused() == 0 ? 0 : 1;
        }
    }

    private void read(Input input, Uploads tds, ModelUploads models) {
        if (isUrl(input.path())) {
            new RemoteDirectory(input.path(), Optional.empty()).list(td -> tds.document(input.path(), td));
            return;
        }
        String name = Inputs.nameOf(input.path(), input.source());
        Optional<String> url = modelUrl.map(folder -> folder.replaceFirst("/*$", "/") + Percent.encodePath(name));
        inputs.read(input.path(), new Inputs.Sink() {
            @Override
            public void document(String place, String text, DocumentStream.Encoding encoding) {
                LocalModels.ModelFile.of(place, name, url, text)
                        .ifPresentOrElse(models::add, () -> tds.document(place, text));
            }

            @Override
            public void unreadable(String place, String why) {
                tds.unreadable(place, why);
            }
        });
    }

    private static boolean isUrl(String source) {
        return source.matches("(?i)https?://.*");
    }
}
