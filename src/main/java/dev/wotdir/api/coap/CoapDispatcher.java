package dev.wotdir.api.coap;

import dev.wotdir.Refusal;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Scope;
import dev.wotdir.memory.MemoryBudget;
import io.smallrye.mutiny.Uni;
import java.util.Map;
import java.util.Optional;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;
import org.eclipse.californium.core.network.Exchange;

/**
 * The first step for every CoAP request: it identifies the caller, joins blocks, and verifies the address.
 *
 * @param byIdentity the caller for each DTLS identity. Everyone else is {@code anonymous}.
 */
record CoapDispatcher(
        CoapRoutes routes,
        Map<String, Caller> byIdentity,
        Caller anonymous,
        MemoryBudget memory,
        BlockTransfers blocks,
        EchoVerifier echo) {
    private static final int REQUEST_BYTES = 8 << 10;

    Caller caller(Request request) {
        return Optional.ofNullable(request.getSourceContext().getPeerIdentity())
                .map(identity -> byIdentity.get(identity.getName()))
                .orElse(anonymous);
    }

    /** The caller with the namespace that the request names. Throws a {@link Refusal} if that is malformed. */
    Caller callerInNamespace(Request request) {
        return caller(request).naming(CoapRoutes.query(request).text("namespace"));
    }

    /** Whether the caller may read and its address is verified. */
    boolean mayObserve(Request request) {
        return echo.isVerified(request) && caller(request).allows(Scope.READ);
    }

    void answer(Exchange exchange) {
        Request request = exchange.getRequest();
        boolean verified = echo.isVerified(request);
        if (request.isObserve() && !verified) {
            exchange.sendResponse(echo.challenge(request));
            return;
        }
        Uni<Response> response =
                blocks.next(request).map(Uni.createFrom()::item).orElseGet(() -> respond(request, verified));
        response.onFailure().recoverWithItem(CoapProblem::of).subscribe().with(exchange::sendResponse);
    }

    /** Sends an Echo challenge in place of a large response. A write's response is small, so no write is repeated. */
    private Uni<Response> respond(Request request, boolean verified) {
        Caller caller = caller(request);
        Uni<Response> whole = Uni.createFrom().deferred(() -> receive(caller, request));
        return whole.onFailure().recoverWithItem(CoapProblem::of).map(response -> {
            boolean allowed = verified || response.getPayloadSize() <= EchoVerifier.SMALL;
            return allowed ? blocks.first(request, response, caller.share()) : echo.challenge(request);
        });
    }

    private Uni<Response> receive(Caller caller, Request request) {
        if (RecentMessages.hasTooManyOptions(request)) {
            throw Refusal.invalid("A request may have " + RecentMessages.MAX_OPTIONS + " options.");
        }
        if (!request.getOptions().hasBlock1()) {
            return route(caller, request);
        }
        if (caller.scopes().isEmpty()) {
            caller.require(Scope.WRITE); // they may not send any body, so refuse before storing its blocks
        }
        return blocks.receive(request, caller.share(), whole -> route(caller, whole));
    }

    private Uni<Response> route(Caller caller, Request request) {
        return memory.with(caller.share(), account -> {
            account.take(REQUEST_BYTES + 3L * request.getPayloadSize());
            return routes.answer(callerInNamespace(request), request, account);
        });
    }
}
