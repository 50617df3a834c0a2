package dev.wotdir.cli;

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
                "Registers TDs, and converts Mozilla WebThings descriptions. It names each refused document, goes on, and exits with 1.",
        footer =
                "%nExamples:%n  wotdir import tds/ more.jsonl --to http://localhost:8080%n  wotdir import https://old.example --to http://localhost:8080")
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

    @Mixin
    Inputs inputs;

    @Override
    public Integer call() {
        List<String> each = sources.stream()
                .flatMap(source -> isUrl(source) ? Stream.of(source) : Inputs.files(source).stream())
                .toList();
        try (Uploads uploads = new Uploads(new RemoteDirectory(to, token).in(namespace))) {
            for (int i = 0; i < each.size(); i++) {
                String source = each.get(i);
                uploads.reached((double) i / each.size());
                if (isUrl(source)) {
                    new RemoteDirectory(source, Optional.empty()).list(td -> uploads.document(source, td));
                } else {
                    inputs.read(source, uploads);
                }
            }
            return uploads.finish() ? 0 : 1;
        }
    }

    private static boolean isUrl(String source) {
        return source.matches("(?i)https?://.*");
    }
}
