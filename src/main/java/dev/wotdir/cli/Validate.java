package dev.wotdir.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.cli.io.Inputs;
import dev.wotdir.cli.io.ModelsAmongFiles;
import dev.wotdir.cli.terminal.Terminal;
import dev.wotdir.json.DocumentStream;
import dev.wotdir.json.Json;
import dev.wotdir.td.check.Checker;
import dev.wotdir.td.check.Finding;
import dev.wotdir.td.check.Report;
import dev.wotdir.td.rdf.RdfConverter;
import dev.wotdir.td.schema.ModelValidator;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code wotdir validate}. */
@RegisterForReflection(targets = {Validate.class, Report.class, Finding.class})
@Command(
        name = "validate",
        abbreviateSynopsis = true,
        description = {
            "Checks TDs, Thing Models and SDF files without a server.",
            "It exits with 1 on an error. The models that the files refer to are looked up among the files."
        },
        footer = {
            "%nExamples:",
            "  wotdir validate lamp.td.json models/",
            "  wotdir validate tds/ --ignore implicit-default"
        })
final class Validate implements Callable<Integer>, Inputs.Sink {
    @Parameters(arity = "1..*", paramLabel = "FILE", description = "A file, a folder, or - for standard input.")
    List<String> sources;

    @Option(names = "--json", description = "Prints each report, with all its warnings, as one line of JSON.")
    boolean json;

    @Mixin
    FindingPrinter findings;

    @Mixin
    Inputs inputs;

    private final Terminal terminal = Terminal.forReport();
    private @Nullable RdfConverter converter;
    private @Nullable ModelsAmongFiles models;
    private int checked;
    private int invalid;

    @Override
    public Integer call() {
        findings.requireKnownChecks();
        inputs.readAll(sources, this);
        terminal.remark(checked + " checked, " + invalid + " with errors");
        return invalid == 0 ? 0 : 1;
    }

    @Override
    public void document(String place, String text, DocumentStream.Encoding encoding) {
        Checker checker = new Checker(
                ModelValidator::mistakesIn,
                href -> models().linkedFrom(place, href),
                this::rdfWarnings,
                model -> models().faultsOf(place, model));
        print(place, checker.check(text, Inputs.MAX_NESTING));
    }

    @Override
    public void unreadable(String place, String why) {
        print(place, new Report(List.of(new Finding(Mistake.ROOT, why, "json")), List.of()));
    }

    @Override
    public void endOfFile() {
        findings.endOfFile();
    }

    /** The files are read again for their models only once a document needs them. */
    private ModelsAmongFiles models() {
        if (models == null) {
            models = new ModelsAmongFiles(inputs, sources);
        }
        return models;
    }

    /** Created on first use, since Jena is slow to load and the help creates this object too. */
    private List<Mistake> rdfWarnings(JsonNode document) {
        if (converter == null) {
            converter = new RdfConverter(Map.of());
        }
        return converter.warnings(document);
    }

    private void print(String place, Report report) {
        checked++;
        invalid += report.valid() ? 0 : 1;
        if (json) {
            ObjectNode members = new ObjectMapper().valueToTree(report);
            terminal.json(Json.object().put("file", place).setAll(members));
        } else {
            findings.print(place, report);
        }
    }
}
