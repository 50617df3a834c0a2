package dev.wotdir.api.coap;

import dev.wotdir.api.Problem;
import dev.wotdir.json.Json;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.coap.MediaTypeRegistry;
import org.eclipse.californium.core.coap.Response;

/** Errors as Problem Details, under the CoAP code that is nearest to their HTTP status. */
final class CoapProblem {
    private CoapProblem() {}

    static Response of(Throwable failure) {
        Problem problem = Problem.of(failure);
        int status = problem.status() == 408 || problem.status() == 410 ? 400 : problem.status();
        Response response = new Response(ResponseCode.valueOf(status / 100 * 32 + status % 100));
        response.getOptions().setContentFormat(MediaTypeRegistry.APPLICATION_JSON);
        response.setPayload(Json.bytes(problem.json()));
        return response;
    }
}
