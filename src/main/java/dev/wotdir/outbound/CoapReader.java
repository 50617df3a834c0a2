package dev.wotdir.outbound;

import dev.wotdir.memory.Account;
import io.smallrye.mutiny.Uni;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.coap.MessageObserverAdapter;
import org.eclipse.californium.core.coap.Option;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;
import org.eclipse.californium.core.coap.option.StandardOptionRegistry;
import org.eclipse.californium.core.config.CoapConfig;
import org.eclipse.californium.core.network.CoapEndpoint;
import org.eclipse.californium.elements.AddressEndpointContext;
import org.eclipse.californium.elements.config.Configuration;
import org.eclipse.californium.elements.config.UdpConfig;

/** Reads a TD by CoAP, and maps the response code to an HTTP status. Sockets are opened on first use. */
final class CoapReader {
    /** Californium allocates this much for a block-wise response that does not declare its size. */
    private static final int MAX_BYTES = 1 << 20;

    /** By local address. A server on loopback is contacted from loopback. */
    private final Map<InetSocketAddress, CoapEndpoint> endpoints = new HashMap<>();

    Uni<Answer> get(Call call, InetAddress address, Account account) {
        account.take(2L * MAX_BYTES);
        return send(call, address, List.of())
                // A server may first ask for proof that this address is real, RFC 9175.
                .chain(response -> response.getCode().value == ResponseCode.UNAUTHORIZED.value
                                && !echo(response).isEmpty()
                        ? send(call, address, echo(response))
                        : Uni.createFrom().item(response))
                .map(response -> new Answer(
                        call.url(),
                        response.isSuccess() ? 200 : 100 * response.getCode().codeClass + response.getCode().codeDetail,
                        MultiMap.caseInsensitiveMultiMap(),
                        Buffer.buffer(response.getPayload())));
    }

    private static List<Option> echo(Response response) {
        return response.getOptions().getOthers().stream()
                .filter(option -> option.getNumber() == StandardOptionRegistry.ECHO.getNumber())
                .toList();
    }

    private Uni<Response> send(Call call, InetAddress address, List<Option> options) {
        return Uni.createFrom().emitter(emitter -> {
            Request request = Request.newGet();
            request.setDestinationContext(
                    new AddressEndpointContext(new InetSocketAddress(address, Call.portOf(call.url()))));
            try {
                request.setOptions(URI.create(call.url().toString().replaceFirst("#.*", "")));
            } catch (IllegalArgumentException tooLong) {
                throw Outbound.failed(call.url(), "cannot be asked for that path by CoAP");
            }
            options.forEach(request.getOptions()::addOtherOption);
            request.addMessageObserver(new MessageObserverAdapter() {
                @Override
                public void onResponse(Response response) {
                    emitter.complete(response);
                }

                @Override
                protected void failed() {
                    emitter.fail(
                            Outbound.failed(call.url(), "did not answer, or sent more than " + MAX_BYTES + " bytes"));
                }
            });
            emitter.onTermination(request::cancel);
            request.send(endpoint(address));
        });
    }

    private synchronized CoapEndpoint endpoint(InetAddress server) {
        InetSocketAddress own = server.isLoopbackAddress()
                ? new InetSocketAddress(server instanceof Inet4Address ? "127.0.0.1" : "::1", 0)
                : new InetSocketAddress(0);
        return endpoints.computeIfAbsent(own, any -> {
            CoapEndpoint endpoint = CoapEndpoint.builder()
                    .setConfiguration(new Configuration(CoapConfig.DEFINITIONS, UdpConfig.DEFINITIONS)
                            .set(CoapConfig.MAX_RESOURCE_BODY_SIZE, MAX_BYTES))
                    .setInetSocketAddress(own)
                    .build();
            try {
                endpoint.start();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return endpoint;
        });
    }

    synchronized void stop() {
        endpoints.values().forEach(CoapEndpoint::destroy);
    }
}
