package dev.wotdir.cli;

import dev.wotdir.CannotStart;
import dev.wotdir.cli.io.Inputs;
import dev.wotdir.cli.io.LocalModels;
import dev.wotdir.cli.io.NoVariable;
import dev.wotdir.cli.remote.Query;
import dev.wotdir.cli.remote.RemoteDirectory;
import dev.wotdir.cli.remote.RemoteListing;
import dev.wotdir.cli.terminal.Terminal;
import dev.wotdir.cli.upload.Destination;
import dev.wotdir.cli.upload.DryRun;
import dev.wotdir.cli.upload.ImportReport;
import dev.wotdir.cli.upload.ModelUploads;
import dev.wotdir.cli.upload.Storing;
import dev.wotdir.cli.upload.Uploads;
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
        description = {
            "Registers TDs, and stores Thing Models and SDF files.",
            "It converts Mozilla WebThings descriptions, and names each model by its path within the folder."
                    + " It names each refused document, goes on, and exits with 1."
        },
        footer = {
            "%nExamples:",
            "  wotdir import tds/ more.jsonl --dry-run",
            "  wotdir import tms/ --model-url https://a.example/",
            "  wotdir import https://old.example --url https://new.example"
        })
final class Import implements Callable<Integer> {
    @Parameters(
            arity = "1..*",
            paramLabel = "SOURCE",
            description =
                    "A file with one TD, an array or JSON Lines; a folder; - for standard input; or another directory's URL.")
    List<String> sources;

    @Option(
            names = {"--to", "--url"},
            paramLabel = "URL",
            defaultValue = RemoteDirectory.DEFAULT_URL,
            description = {"The directory to register with (WOTDIR_URL).", "Default: " + RemoteDirectory.DEFAULT_URL})
    String url;

    @Option(names = "--token", paramLabel = "TOKEN", description = "A bearer token for that directory (WOTDIR_TOKEN).")
    Optional<String> token;

    @Option(
            names = "--namespace",
            paramLabel = "NAME",
            description = "The namespace to register in (WOTDIR_NAMESPACE). A Thing that is in another one is moved.")
    Optional<String> namespace;

    @Option(
            names = "--model-url",
            paramLabel = "URL",
            description = "Where the folder of models is published. Each model then stands for this URL and its path.")
    Optional<String> modelUrl;

    @Option(names = "--compatible", description = "Refuses a model that would break a consumer of the stored one.")
    boolean compatible;

    @NoVariable
    @Option(names = "--dry-run", description = "Says what would be created, replaced and refused, and stores nothing.")
    boolean dryRun;

    @NoVariable
    @Option(names = "--json", description = "Prints the result for each document as JSON.")
    boolean json;

    @Mixin
    Inputs inputs;

    /** A file or a directory's URL, and the argument that it was found by. */
    private record Input(String path, String source) {}

    @Override
    public Integer call() {
        List<Input> each = sources.stream()
                .flatMap(source -> (isUrl(source) ? Stream.of(source) : Inputs.files(source).stream())
                        .map(path -> new Input(path, source)))
                .toList();
        if (modelUrl.filter(folder -> References.scheme(folder).isEmpty()).isPresent()) {
            throw new CannotStart("--model-url looks like https://example.com/models/.");
        }
        Terminal terminal = Terminal.forReport();
        if (dryRun && compatible) {
            terminal.remark("A dry run does not look for the breaking changes that --compatible refuses.");
        }
        RemoteDirectory directory = new RemoteDirectory(url, token).patient().in(namespace);
        Destination destination = dryRun ? new DryRun(directory) : new Storing(directory, compatible);
        ImportReport report = new ImportReport(terminal, dryRun, json);
        try (Uploads tds = new Uploads(destination, report)) {
            ModelUploads models = new ModelUploads(destination, report, terminal);
            for (int i = 0; i < each.size(); i++) {
                report.reached((double) i / each.size());
                read(each.get(i), tds, models, report);
            }
            tds.finish();
            models.finish();
            return report.finish() ? 0 : 1;
        } finally {
            report.flush();
        }
    }

    private void read(Input input, Uploads tds, ModelUploads models, ImportReport report) {
        if (isUrl(input.path())) {
            RemoteDirectory other = new RemoteDirectory(input.path(), Optional.empty()).patient();
            new RemoteListing(other, new Query()).readAll(td -> tds.document(input.path(), td));
            return;
        }
        String name = Inputs.nameOf(input.path(), input.source());
        Optional<String> published = modelUrl.map(folder -> folder.replaceFirst("/*$", "/") + Percent.encodePath(name));
        Inputs.Content content = inputs.read(input.path(), new Inputs.Sink() {
            @Override
            public void document(String place, String text, DocumentStream.Encoding encoding) {
                LocalModels.ModelFile.of(place, name, published, text)
                        .ifPresentOrElse(models::add, () -> tds.document(place, text));
            }

            @Override
            public void unreadable(String place, String why) {
                report.refuse(place, why);
            }
        });
        // The export of an empty directory is empty, and may be piped in.
        if (content == Inputs.Content.NOTHING && !input.path().equals("-")) {
            report.refuse(input.path(), "The file is empty.");
        }
    }

    private static boolean isUrl(String source) {
        return source.matches("(?i)https?://.*");
    }
}
