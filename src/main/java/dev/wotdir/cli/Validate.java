package dev.wotdir.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.Mistake;
import dev.wotdir.json.Json;
import dev.wotdir.td.check.Checker;
import dev.wotdir.td.check.Finding;
import dev.wotdir.td.check.Report;
import dev.wotdir.td.rdf.RdfConverter;
import dev.wotdir.td.schema.ModelValidator;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
        description = "Checks TDs and Thing Models without a server, and exits with 1 on an error.",
        footer = "%nExample:%n  wotdir validate lamp.td.json models/")
final class Validate implements Callable<Integer>, Inputs.Sink {
    @Parameters(arity = "1..*", paramLabel = "FILE", description = "A file, a folder, or - for standard input.")
    List<String> sources;

    @Option(names = "--json", description = "Prints each report as one line of JSON.")
    boolean json;

    @Mixin
    Inputs inputs;

    private final Terminal terminal = new Terminal();
    private @Nullable RdfConverter converter;
    private final Checker checker =
            new Checker(ModelValidator::mistakesIn, href -> Optional.empty(), this::rdfWarnings);
    private int checked;
    private int invalid;

    @Override
    public Integer call() {
        for (String file : sources.stream()
                .flatMap(source -> Inputs.files(source).stream())
                .toList()) {
            int before = checked;
            inputs.read(file, this);
            if (checked == before) {
                unreadable(file, "It holds no document.");
            }
        }
        terminal.remark(checked + " checked, " + invalid + " with errors");
        return invalid == 0 ? 0 : 1;
    }

    @Override
    public void document(String place, String text) {
        print(place, checker.check(text, Inputs.MAX_NESTING));
    }

    @Override
    public void unreadable(String place, String why) {
        print(place, new Report(List.of(new Finding(Mistake.ROOT, why, "json")), List.of()));
    }

    /** Created on first use: every command object is created at each start, and Jena is slow to load. */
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
            terminal.result(Json.text(Json.object().put("file", place).setAll(members)));
        } else {
            report.errors().forEach(found -> print(place, "error", found));
            report.warnings().forEach(found -> print(place, "warning", found));
        }
    }

    private void print(String place, String severity, Finding found) {
        terminal.result(
                "%s: %s: %s %s [%s]".formatted(place, severity, found.field(), found.description(), found.check()));
    }
}
