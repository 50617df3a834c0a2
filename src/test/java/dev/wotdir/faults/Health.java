package dev.wotdir.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.wotdir.testing.Wotdir;
import io.restassured.response.Response;
import java.time.Duration;
import java.util.List;

/** Waits for what a server's health checks say. */
final class Health {
    /** Within this time of a fault's end, the directory promises to work again. */
    static final Duration RECOVERY = Duration.ofSeconds(30);

    private Health() {}

    static void awaitFault(Wotdir server, String fault) {
        await().atMost(RECOVERY).untilAsserted(() -> {
            Response health = server.rest().request().get("/q/health");
            assertThat(health.asString()).contains("\"" + fault + "\"");
            assertThat(health.statusCode()).isEqualTo(503);
        });
        assertThat(server.rest().request().get("/q/metrics").asString())
                .contains("wotdir_database_fault{kind=\"" + fault + "\"} 1");
        server.rest().request().get("/q/health/live").then().statusCode(200);
    }

    static void awaitWell(Wotdir server) {
        await().atMost(RECOVERY)
                .until(() -> server.rest().request().get("/q/health").statusCode() == 200);
    }

    static int readiness(Wotdir server) {
        return server.rest().request().get("/q/health/ready").statusCode();
    }

    /** The lines of its log, but for the audit's. */
    static List<String> log(Wotdir server) {
        return server.command()
                .log()
                .lines()
                .filter(line -> !line.contains(" audit "))
                .toList();
    }
}
