package dev.wotdir.api.rest;

import dev.wotdir.api.DirectoryBehaviour;
import dev.wotdir.testing.FrontEnd;
import io.quarkus.test.junit.QuarkusTest;

@QuarkusTest
class RestBehaviourTest extends DirectoryBehaviour {
    @Override
    protected FrontEnd directory() {
        return rest;
    }
}
