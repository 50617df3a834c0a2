package dev.wotdir.td.rdf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.testing.Needs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.net.URLEncoder;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.query.ResultSet;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.RDFWriter;
import org.apache.jena.riot.ResultSetMgr;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.sparql.exec.QueryExec;

/** What the tests of the converter ask of graphs. */
final class Graphs {
    private Graphs() {}

    static List<ObjectNode> corpus() {
        return Needs.corpus("td/valid").stream()
                .map(file -> ((ObjectNode) Needs.document(file))
                        .put(
                                "id",
                                "urn:example:"
                                        + URLEncoder.encode(file.getFileName().toString(), UTF_8)))
                .toList();
    }

    static Graph of(Conversion conversion) {
        Graph graph = GraphMemFactory.createDefaultGraphSameTerm();
        conversion.triples().forEach(graph::add);
        graph.getPrefixMapping().setNsPrefixes(RdfConverter.prefixes());
        return graph;
    }

    /** The triples that only one of the graphs has, with all blank nodes alike; for failure messages. */
    static List<String> difference(Graph left, Graph right) {
        Set<String> inLeft = lines(left);
        Set<String> inRight = lines(right);
        return Stream.concat(
                        inLeft.stream().filter(line -> !inRight.contains(line)).map(line -> "< " + line),
                        inRight.stream().filter(line -> !inLeft.contains(line)).map(line -> "> " + line))
                .toList();
    }

    private static Set<String> lines(Graph graph) {
        return graph.stream()
                .map(triple -> triple.toString().replaceAll("_:\\S+", "[]"))
                .collect(Collectors.toSet());
    }

    static void assertSurvivesEverySyntax(Graph graph) {
        for (Lang syntax : List.of(Lang.TURTLE, Lang.NTRIPLES, Lang.JSONLD)) {
            Graph read = RDFParser.fromString(
                            RDFWriter.source(graph).lang(syntax).asString(), syntax)
                    .errorHandler(ErrorHandlerFactory.errorHandlerExceptionOnError())
                    .toGraph();
            assertThat(read.isIsomorphicWith(graph))
                    .as(() -> syntax + " " + difference(graph, read))
                    .isTrue();
        }
        for (Lang syntax : List.of(ResultSetLang.RS_JSON, ResultSetLang.RS_XML, ResultSetLang.RS_TSV)) {
            Graph read = GraphMemFactory.createDefaultGraphSameTerm();
            rewritten(graph, syntax)
                    .forEachRemaining(row -> read.add(
                            row.get("s").asNode(),
                            row.get("p").asNode(),
                            row.get("o").asNode()));
            assertThat(read.isIsomorphicWith(graph))
                    .as(() -> syntax + " " + difference(graph, read))
                    .isTrue();
        }
        assertThat(rewritten(graph, ResultSetLang.RS_CSV)).toIterable().hasSize(graph.size());
    }

    private static ResultSet rewritten(Graph graph, Lang syntax) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (QueryExec query =
                QueryExec.graph(graph).query("SELECT * { ?s ?p ?o }").build()) {
            ResultSetMgr.write(out, ResultSet.adapt(query.select()), syntax);
        }
        return ResultSetMgr.read(new ByteArrayInputStream(out.toByteArray()), syntax);
    }
}
