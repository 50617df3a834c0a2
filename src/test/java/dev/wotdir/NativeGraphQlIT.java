package dev.wotdir;

import dev.wotdir.api.DirectoryBehaviour;
import dev.wotdir.testing.FrontEnd;
import dev.wotdir.testing.GraphQlClient;
import dev.wotdir.testing.GraphQlSocket;
import io.quarkus.test.junit.QuarkusIntegrationTest;
import java.io.IOException;
import org.junit.jupiter.api.Test;

@QuarkusIntegrationTest
class NativeGraphQlIT extends DirectoryBehaviour {
    @Override
    protected FrontEnd directory() {
        return new GraphQlClient(rest);
    }

    @Test
    void everyExampleRuns() throws IOException {
        GraphQlSocket.runExamples(rest.url());
    }
}
