package dev.wotdir.cli.things;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.cli.io.NoVariable;
import dev.wotdir.cli.remote.Query;
import dev.wotdir.cli.remote.RemoteDirectory;
import dev.wotdir.cli.remote.Reply;
import dev.wotdir.cli.terminal.Style;
import dev.wotdir.cli.terminal.Table;
import dev.wotdir.json.Json;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code wotdir search}. */
@RegisterForReflection
@NoVariable
@Command(
        name = "search",
        description = "Runs a query in JSONPath, XPath or SPARQL.",
        footer = {
            "%nExamples:",
            "  wotdir search --jsonpath '$[?@.actions.toggle]'",
            "  wotdir search --xpath '*[actions/toggle]/title'",
            "  wotdir search --sparql 'SELECT * { ?thing a td:Thing; dct:title ?title }'"
        })
public final class SearchThings extends ThingsCommand {
    private static final String TABLE_TYPES = "application/sparql-results+json, application/json;q=0.9, ";
    private static final String TURTLE = "text/turtle";

    @Option(names = "--jsonpath", paramLabel = "QUERY", description = "JSONPath, where $ is the array of all TDs.")
    Optional<String> jsonPath;

    @Option(names = "--xpath", paramLabel = "QUERY", description = "XPath, with one element for each TD.")
    Optional<String> xPath;

    @Option(names = "--sparql", paramLabel = "QUERY", description = "SPARQL, with one graph for each TD.")
    Optional<String> sparql;

    @Option(names = "--dialect", paramLabel = "NAME", description = "The dialect of JSONPath: rfc9535 or jayway.")
    Optional<String> dialect;

    @Spec
    CommandSpec command;

    @Override
    public Integer call() {
        List<String> queries =
                Stream.of(jsonPath, xPath, sparql).flatMap(Optional::stream).toList();
        if (queries.size() != 1) {
            throw new ParameterException(command.commandLine(), "Give one of --jsonpath, --xpath and --sparql.");
        }
        RemoteDirectory directory = directory();
        String path = new Query()
                .with("query", queries.get(0))
                .with("dialect", dialect)
                .on("/search/" + (jsonPath.isPresent() ? "jsonpath" : xPath.isPresent() ? "xpath" : "sparql"));
        String graphType = json ? "application/ld+json;q=0.95" : TURTLE + ";q=0.95";
        Reply reply =
                directory.send(directory.request(directory.urlOf(path)).header("Accept", TABLE_TYPES + graphType));
        if (reply.isSuccess() && reply.hasType(TURTLE)) {
            // Turtle has the same escapes as JSON, but not for a tab that indents a line.
            reply.text().lines().forEach(line -> terminal.jsonLine(line.replaceAll("\\G\t", "    ")));
        } else if (json) {
            terminal.json(directory.json(reply));
        } else if (!print(directory.json(reply))) {
            terminal.remark("No results.");
        }
        return 0;
    }

    /** Returns false if there is nothing to print. */
    private boolean print(JsonNode result) {
        if (result.isArray() && sparql.isEmpty()) {
            printItems(result);
            return !result.isEmpty();
        }
        if (result.has("results")) {
            return printRows(Json.strings(result.at("/head/vars")), result.at("/results/bindings"));
        }
        terminal.indented(result.has("boolean") ? result.path("boolean") : result);
        return true;
    }

    private void printItems(JsonNode items) {
        if (items.valueStream().allMatch(item -> item.has("@context") && item.has("id"))) {
            ThingTable table = new ThingTable(terminal);
            items.forEach(table::add);
            table.finish();
            return;
        }
        for (JsonNode item : items) {
            if (item.isTextual()) {
                terminal.result(item.textValue());
            } else {
                terminal.indented(item);
            }
        }
    }

    private boolean printRows(List<String> variables, JsonNode rows) {
        Table table = new Table(
                terminal,
                variables.stream()
                        .map(name -> new Table.Column(name.toUpperCase(Locale.ROOT), Table.Fit.TEXT))
                        .toList());
        rows.forEach(row ->
                table.add(variables.stream().map(name -> cell(row.path(name))).toList()));
        return table.finish();
    }

    private static Style.Span cell(JsonNode term) {
        String value = term.path("value").asText();
        return switch (term.path("type").asText()) {
            case "uri" -> Style.CYAN.of(value);
            case "bnode" -> Style.DIM.of("_:" + value);
            default -> Style.PLAIN.of(value);
        };
    }
}
