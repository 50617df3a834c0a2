package dev.wotdir.api.graphql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wotdir.testing.Node;
import dev.wotdir.testing.Wotdir;
import java.util.Map;
import org.junit.jupiter.api.Test;

class GraphQlClientsIT {
    @Test
    void graphqlAndGraphqlWsIntrospectQueryMutateAndResume() {
        try (Wotdir server = Wotdir.empty(Map.of())) {
            assertThat(Node.run("graphql-client.js", server.url())).isEqualTo("resumed\n");
        }
    }
}
