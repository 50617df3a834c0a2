package dev.wotdir.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wotdir.json.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.californium.core.coap.CoAP.Code;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;
import org.eclipse.californium.core.config.CoapConfig;
import org.eclipse.californium.core.network.CoapEndpoint;
import org.eclipse.californium.elements.config.Configuration;
import org.eclipse.californium.elements.config.UdpConfig;

/** The CoAP API, through Californium. */
public final class CoapClient implements FrontEnd {
    private static final Configuration CONFIGURATION = new Configuration(CoapConfig.DEFINITIONS, UdpConfig.DEFINITIONS)
            .set(CoapConfig.MAX_RESOURCE_BODY_SIZE, 1 << 22)
            .set(CoapConfig.PROTOCOL_STAGE_THREAD_COUNT, 1);

    private final int port;

    public CoapClient(int port) {
        this.port = port;
    }

    /** Each request has an endpoint of its own, since one endpoint has one block-wise transfer to a resource at a time. */
    public Response send(Request request, String... path) {
        request.setURI("coap://127.0.0.1:" + port);
        Stream.of(path).forEach(request.getOptions()::addUriPath);
        CoapEndpoint endpoint = CoapEndpoint.builder()
                .setConfiguration(CONFIGURATION)
                .setInetSocketAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .build();
        try {
            endpoint.start();
            Response response = request.send(endpoint).waitForResponse(30_000);
            assertThat(response).as("the answer to " + request).isNotNull();
            return response;
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        } finally {
            endpoint.destroy();
        }
    }

    private Response accepted(Request request, String... path) {
        Response response = send(request, path);
        if (!response.isSuccess()) {
            throw Refused.of(Json.read(response.getPayload()));
        }
        return response;
    }

    private static Request sending(Code method, int format, JsonNode body) {
        Request request = new Request(method).setPayload(Json.bytes(body));
        request.getOptions().setContentFormat(format);
        return request;
    }

    @Override
    public String create(JsonNode td) {
        List<String> location =
                accepted(sending(Code.POST, 432, td), "things").getOptions().getLocationPath();
        return location.isEmpty() ? Samples.id(td) : location.get(1);
    }

    @Override
    public void put(JsonNode td) {
        accepted(sending(Code.PUT, 432, td), "things", Samples.id(td));
    }

    @Override
    public Optional<JsonNode> find(String id) {
        try {
            return Optional.of(
                    Json.read(accepted(Request.newGet(), "things", id).getPayload()));
        } catch (Refused refused) {
            assertThat(refused.code).isEqualTo("NOT_FOUND");
            return Optional.empty();
        }
    }

    @Override
    public void patch(String id, JsonNode patch) {
        accepted(sending(Code.IPATCH, 52, patch), "things", id);
    }

    @Override
    public void delete(String id) {
        accepted(Request.newDelete(), "things", id);
    }

    @Override
    public String version(String id) {
        return HexFormat.of()
                .formatHex(accepted(Request.newGet(), "things", id)
                        .getOptions()
                        .getETags()
                        .get(0));
    }

    @Override
    public void patchIf(String id, JsonNode patch, String version) {
        Request request = sending(Code.PATCH, 52, patch);
        request.getOptions().addIfMatch(HexFormat.of().parseHex(version));
        accepted(request, "things", id);
    }
}
