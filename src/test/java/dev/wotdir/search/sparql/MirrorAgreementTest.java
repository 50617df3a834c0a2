package dev.wotdir.search.sparql;

import static dev.wotdir.testing.Samples.aLamp;
import static dev.wotdir.testing.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wotdir.access.Caller;
import dev.wotdir.directory.Catalog;
import dev.wotdir.directory.view.SharedRdfConverter;
import dev.wotdir.search.mirror.Mirror;
import dev.wotdir.search.mirror.Snapshot;
import dev.wotdir.td.ThingId;
import dev.wotdir.td.rdf.RdfConverter;
import dev.wotdir.testing.Budgets;
import dev.wotdir.testing.RandomJson;
import dev.wotdir.testing.RestClient;
import dev.wotdir.thing.Thing;
import dev.wotdir.thing.Visibility;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.resultset.ResultsReader;
import org.junit.jupiter.api.Test;

/** Jena's own dataset and executor are the oracle for the mirror and for the plans that use its index. */
@QuarkusTest
class MirrorAgreementTest {
    private final RestClient rest = new RestClient();
    private final RandomJson random = new RandomJson(new Random(6));

    @Inject
    SharedRdfConverter converter;

    @Inject
    Catalog catalog;

    @Inject
    Mirror mirror;

    private DatasetGraph oracle() {
        DatasetGraph dataset = DatasetGraphFactory.createTxnMem();
        for (String id : rest.ids("")) {
            Thing thing = catalog.get(Caller.anyone(), new ThingId(id)).await().indefinitely();
            UnaryOperator<Node> own =
                    node -> node.isBlank() ? NodeFactory.createBlankNode(id + node.getBlankNodeLabel()) : node;
            for (Triple triple : converter.triples(thing.json(), thing.registration())) {
                Triple apart = Triple.create(
                        own.apply(triple.getSubject()), triple.getPredicate(), own.apply(triple.getObject()));
                dataset.getGraph(RdfConverter.name(id)).add(apart);
                dataset.getDefaultGraph().add(apart);
            }
        }
        return dataset;
    }

    /** Blank nodes have other labels on each side, so all count as one. */
    private static List<String> rows(RowSet rows) {
        return rows.stream()
                .map(row -> rows.getResultVars().stream()
                        .sorted(Comparator.comparing(String::valueOf))
                        .map(name ->
                                row.get(name) != null && row.get(name).isBlank() ? "_" : String.valueOf(row.get(name)))
                        .collect(Collectors.joining(" ")))
                .sorted()
                .toList();
    }

    private String pattern() {
        return random.pick(List.of(
                "?t a td:Thing .",
                "?t td:a ?v .",
                "?t td:b ?v .",
                "?t td:a/td:b ?v .",
                "?t td:a 1 .",
                "?t ?p 'a' .",
                "?t (td:a|td:c)+ ?v .",
                "?t (td:a|td:b|td:a)/(td:b|td:c) ?v .",
                "?v ^(td:a|td:shared/td:name) ?t .",
                "?t td:shared/^td:shared ?v .",
                "?t td:a ?v . ?other td:b ?v .",
                "?t td:a ?v ; td:b ?v .",
                "?v td:self ?v .",
                "?t td:unknown ?v .",
                "?t td:hasPropertyAffordance [ td:name ?v ] .",
                "?t td:shared [ td:name ?v ] .",
                "?t td:shared <urn:shared> . <urn:shared> ?p ?v .",
                "?t discovery:hasRegistrationInformation [ ?p ?v ] .",
                "?t discovery:hasRegistrationInformation/discovery:expires ?v ."));
    }

    private String query() {
        String group = pattern()
                + random.pick(List.of(
                        "",
                        pattern(),
                        "OPTIONAL { " + pattern() + " }",
                        "MINUS { " + pattern() + " }",
                        "OPTIONAL { " + pattern() + " FILTER (?v != 1) }",
                        "FILTER EXISTS { " + pattern() + " }",
                        "FILTER NOT EXISTS { " + pattern() + " }",
                        "FILTER (?v = 'a' || !EXISTS { GRAPH ?g { " + pattern() + " } })",
                        "FILTER (?v IN (1, 'a', 'on'))",
                        "GRAPH ?g { " + pattern() + " }",
                        "{ SELECT ?t (count(?v) AS ?n) { " + pattern() + " } GROUP BY ?t }",
                        "VALUES ?v { 1 'a' 'on' UNDEF }",
                        "FILTER (BOUND(?g))",
                        "OPTIONAL { ?t td:shared ?g }",
                        "FILTER regex(str(?v), '^(a|on)$', 'i')",
                        "{ " + pattern() + " } UNION { " + pattern() + " }",
                        "FILTER (!isBlank(?v)) BIND (concat(str(?v), replace(str(?v), '([a-z])', '[$1]')) AS ?w)"));
        return random.pick(List.of(
                        "SELECT * { %s }",
                        "SELECT * { GRAPH ?g { %s } }",
                        "SELECT * { GRAPH ?t { %s } }",
                        "SELECT DISTINCT ?t { %s }",
                        "SELECT DISTINCT ?v ?g { %s }",
                        "SELECT ?v { %s }",
                        "SELECT (count(*) AS ?all) (count(?v) AS ?bound) (count(DISTINCT ?v) AS ?kinds) { %s }",
                        "SELECT ?v (count(DISTINCT ?t) AS ?things) { GRAPH ?g { %s } } GROUP BY ?v",
                        "SELECT ?t (count(*) AS ?rows) { %s } GROUP BY ?t ORDER BY DESC(?rows) ?t LIMIT 3",
                        "SELECT * FROM <urn:demo:thermostat> FROM NAMED <urn:demo:thermostat> { %s }",
                        "SELECT * { GRAPH ?g { %s } VALUES ?v { 1 'a' } }",
                        "SELECT ?t (count(*) AS ?rows) { %s } GROUP BY ?t",
                        "SELECT * { GRAPH <urn:demo:thermostat> { %s } }"))
                .formatted(group);
    }

    private ObjectNode members() {
        return random.object(3)
                .<ObjectNode>set(
                        "part",
                        json(random.pick(
                                List.of("{}", "{'@type': 'Thing'}", "{'@type': 'Thing', '@id': 'urn:shared'}"))))
                .setAll(json("{'shared': {'@id': 'urn:shared', 'name': 'a', 'self': {'@id': 'urn:shared'}},"
                        + " 'registration': {'ttl': 600}}"));
    }

    @Test
    void queriesGiveWhatJenaGivesWhileThingsComeAndGo() {
        List<String> ids = new ArrayList<>();
        int withRows = 0;
        for (int round = 0; round < 4; round++) {
            Stream.generate(() -> rest.register(aLamp().setAll(members())))
                    .limit(12)
                    .forEach(ids::add);
            for (int i = 0; i < 4; i++) {
                rest.patch(random.pick(ids), members());
                rest.patch(random.pick(ids), json("{}"));
                rest.delete(ids.remove(i));
            }
            DatasetGraph oracle = oracle();
            for (int i = 0; i < Integer.getInteger("queries", 150); i++) {
                String query = query();
                byte[] ours = RestClient.accepted(rest.search("sparql", query)).asByteArray();
                List<String> expected = rows(
                        QueryExec.dataset(oracle).query(Queries.parse(query)).select());

                assertThat(rows(ResultsReader.create()
                                .lang(ResultSetLang.RS_JSON)
                                .build()
                                .readRowSet(new ByteArrayInputStream(ours))))
                        .as(query)
                        .isEqualTo(expected);
                withRows += expected.isEmpty() ? 0 : 1;
            }
        }
        assertThat(withRows).isGreaterThan(200);
        ids.forEach(rest::delete);
    }

    @Test
    void anOpenSnapshotKeepsItsRevision() {
        String id = rest.register(aLamp());
        try (Snapshot before = mirror.open(Visibility.ALL, Budgets.of(1 << 20))) {
            Supplier<Set<Triple>> triples = () ->
                    before.dataset().getGraph(RdfConverter.name(id)).find().toSet();
            Set<Triple> atFirst = triples.get();
            for (String patch : List.of("{}", "{}", "{'title': 'New'}")) {
                rest.patch(id, json(patch));
                rest.select("SELECT * {}");
            }

            assertThat(rest.select("SELECT ?title { <" + id + "> td:title ?title }"))
                    .containsExactly("New");
            assertThat(triples.get()).isNotEmpty().isEqualTo(atFirst);
        }
    }
}
