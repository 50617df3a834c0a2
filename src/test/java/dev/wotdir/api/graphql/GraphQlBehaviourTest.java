package dev.wotdir.api.graphql;

import dev.wotdir.api.DirectoryBehaviour;
import dev.wotdir.testing.FrontEnd;
import dev.wotdir.testing.GraphQlClient;
import io.quarkus.test.junit.QuarkusTest;

@QuarkusTest
class GraphQlBehaviourTest extends DirectoryBehaviour {
    @Override
    protected FrontEnd directory() {
        return new GraphQlClient(rest);
    }
}
