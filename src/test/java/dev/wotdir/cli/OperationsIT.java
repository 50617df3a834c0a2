package dev.wotdir.cli;

import static dev.wotdir.testing.Samples.aLamp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.wotdir.json.Json;
import dev.wotdir.testing.MockServer;
import dev.wotdir.testing.SseClient;
import dev.wotdir.testing.Wotdir;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OperationsIT {
    @Test
    void metricsAndTracesTellWhatHappened() {
        try (MockServer collector = new MockServer(request -> new MockServer.Reply(200, ""));
                Wotdir server = Wotdir.empty(Map.of(), "--demo", "--otlp-endpoint", collector.url());
                SseClient events = server.rest().events("/events")) {
            server.rest().delete("urn:demo:gateway");
            server.rest().select("SELECT * {}");

            assertThat(events.next().revision()).isEqualTo(13);
            assertThat(server.rest()
                            .request()
                            .accept("text/plain")
                            .get("/q/metrics")
                            .asString())
                    .contains(
                            "wotdir_things 11.0",
                            "wotdir_revision 13.0",
                            "wotdir_subscribers 1.0",
                            "wotdir_mirror_lag 0.0",
                            "wotdir_commit_writes_total 13.0")
                    .containsPattern(
                            "wotdir_requests_seconds_count\\{method=\"DELETE\",route=\"things\",status=\"204\",?} 1");
            await().atMost(Duration.ofSeconds(30))
                    .until(() -> collector.requests.stream()
                            .anyMatch(request -> request.path().equals("/v1/traces")
                                    && request.body().contains("DELETE")));
        }
    }

    @Test
    void sigtermLetsARequestThatIsUnderWayFinish() throws IOException {
        byte[] td = Json.bytes(aLamp());
        try (Wotdir server = Wotdir.empty(Map.of());
                Socket client = new Socket(
                        InetAddress.getLoopbackAddress(),
                        URI.create(server.url()).getPort())) {
            BufferedReader answer = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
            client.getOutputStream()
                    .write(("POST /things HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nContent-Length: "
                                    + td.length + "\r\n\r\n")
                            .getBytes(UTF_8));
            assertThat(answer.readLine()).contains("100");

            server.command().process().destroy();
            await().until(() -> server.rest().request().get("/things").statusCode() == 503);
            server.rest().request().get("/q/health/ready").then().statusCode(503);
            client.getOutputStream().write(td);

            assertThat(answer.lines().filter(line -> line.startsWith("HTTP")).findFirst())
                    .contains("HTTP/1.1 201 Created");
        }
    }
}
