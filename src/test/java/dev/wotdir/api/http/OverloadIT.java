package dev.wotdir.api.http;

import static dev.wotdir.testing.RestClient.assertProblem;
import static dev.wotdir.testing.Samples.aLamp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.wotdir.testing.Wotdir;
import io.restassured.response.Response;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OverloadIT {
    private static final int MAX_REQUESTS = 5;

    @Test
    void requestsPastTheLimitAreShedUntilOthersEnd() throws IOException {
        try (Wotdir server = Wotdir.empty(Map.of("WOTDIR_MAX_REQUESTS", "" + MAX_REQUESTS))) {
            String id = server.rest().register(aLamp());
            List<Socket> stalled = new ArrayList<>();
            while (stalled.size() < MAX_REQUESTS) {
                stalled.add(unfinishedWrite(URI.create(server.url())));
            }

            Response shed = await().until(() -> server.rest().request().get("/things"), any -> any.statusCode() != 200);
            assertThat(assertProblem(shed, 503)).contains("requests under way");
            assertThat(shed.header("Retry-After")).isEqualTo("1");
            assertThat(server.rest().request().get("/q/health/live").statusCode())
                    .isEqualTo(200);

            for (Socket socket : stalled) {
                socket.close();
            }
            await().untilAsserted(() -> assertThat(server.rest().ids("")).containsExactly(id));
        }
    }

    /** Returns once the server has taken the request up, which it shows by asking for the body. */
    private static Socket unfinishedWrite(URI server) throws IOException {
        Socket socket = new Socket(server.getHost(), server.getPort());
        socket.setSoTimeout(10_000);
        String head = "POST /things HTTP/1.1\r\nHost: " + server.getAuthority()
                + "\r\nContent-Type: application/td+json\r\nContent-Length: 9\r\nExpect: 100-continue\r\n\r\n";
        socket.getOutputStream().write(head.getBytes(UTF_8));
        assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8)).isEqualTo("HTTP/1.1 100");
        return socket;
    }
}
