package dev.wotdir.api.coap;

import dev.wotdir.api.http.Problem;
import dev.wotdir.directory.Caller;
import dev.wotdir.td.Json;
import io.smallrye.mutiny.Uni;
import java.util.Map;
import java.util.Optional;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.coap.MediaTypeRegistry;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;
import org.eclipse.californium.core.network.Exchange;

/** What every CoAP request passes: who sent it, whether a large answer may go there, and errors as Problem Details. */
final class Answering {
    private final Routes routes;
    private final Map<String, Caller> byIdentity;
    private final Peers peers = new Peers();

    Answering(Routes routes, Map<String, Caller> byIdentity) {
        this.routes = routes;
        this.byIdentity = byIdentity;
    }

    void answer(Exchange exchange) {
        Request request = exchange.getRequest();
        boolean verified = peers.isVerified(request);
        if (request.isObserve() && !verified) {
            exchange.sendResponse(peers.challenge(request));
            return;
        }
        Optional<Caller> known = Optional.ofNullable(request.getSourceContext().getPeerIdentity())
                .map(identity -> byIdentity.get(identity.getName()));
        Uni.createFrom()
                .deferred(() -> routes.answer(known, request))
                .onFailure()
                .recoverWithItem(Answering::problem)
                // A write that went through has a short answer, so only a read or a refused write is asked to repeat.
                .map(response ->
                        verified || response.getPayloadSize() <= Peers.SMALL ? response : peers.challenge(request))
                .subscribe()
                .with(exchange::sendResponse);
    }

    private static Response problem(Throwable failure) {
        Problem problem = Problem.of(failure);
        int status = switch (problem.status()) {
            case 408, 410 -> 400;
            default -> problem.status();
        };
        Response response = new Response(ResponseCode.valueOf(status / 100 * 32 + status % 100));
        response.setPayload(Json.bytes(problem.json()))
                .getOptions()
                .setContentFormat(MediaTypeRegistry.APPLICATION_JSON);
        return response;
    }
}
