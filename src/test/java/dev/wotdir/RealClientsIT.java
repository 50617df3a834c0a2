package dev.wotdir;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.testing.Node;
import dev.wotdir.testing.Ports;
import dev.wotdir.testing.Wotdir;
import java.util.Map;
import java.util.function.Function;
import org.apache.jena.sparql.exec.http.QueryExecutionHTTP;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Programs that people already use, unchanged. */
class RealClientsIT {
    private static Wotdir server;

    @BeforeAll
    static void start() {
        server = Wotdir.empty(Map.of(), "--demo");
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Test
    void graphqlAndGraphqlWsIntrospectQueryMutateAndResume() {
        assertThat(Node.run("graphql-client.js", server.url())).isEqualTo("resumed\n");
    }

    @Test
    void nodeWotExploresAndConsumesTheDirectory() {
        assertThat(Node.run("node-wot-client.js", server.url(), "" + Ports.free()))
                .containsPattern("explored 1\\d");
    }

    @Test
    void everyAuditOfGraphqlHttpPasses() {
        assertThat(Node.run("graphql-audit.js", server.url() + "/graphql")).isEqualTo("61 of 61\n");
    }

    @Test
    void jenaQueriesIt() {
        Function<String, QueryExecutionHTTP> ask =
                query -> QueryExecutionHTTP.service(server.url() + "/search/sparql", query);
        try (var select = ask.apply("SELECT ?title { <urn:demo:gateway> <http://purl.org/dc/terms/title> ?title }");
                var describe = ask.apply("DESCRIBE <urn:demo:gateway>")) {
            assertThat(select.execSelect().next().getLiteral("title").getString())
                    .isEqualTo("Gateway");
            assertThat(describe.execDescribe().size()).isGreaterThan(20);
        }
    }
}
