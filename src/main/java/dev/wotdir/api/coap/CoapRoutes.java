package dev.wotdir.api.coap;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.Refusal;
import dev.wotdir.Refusal.Reason;
import dev.wotdir.Settings.JsonPathDialect;
import dev.wotdir.access.Caller;
import dev.wotdir.access.RateLimit;
import dev.wotdir.announce.SelfDescription;
import dev.wotdir.bytes.Encodings;
import dev.wotdir.json.Json;
import dev.wotdir.memory.Account;
import dev.wotdir.search.QueryResult;
import dev.wotdir.search.jsonpath.JsonPathSearch;
import dev.wotdir.search.sparql.SparqlSearch;
import dev.wotdir.search.xpath.XPathSearch;
import dev.wotdir.td.ThingId;
import dev.wotdir.uri.Percent;
import dev.wotdir.uri.QueryParameters;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.californium.core.coap.CoAP.Code;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.coap.MediaTypeRegistry;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;

/** Translates a CoAP request to the service layer, as the REST resources do for HTTP. */
@Singleton
record CoapRoutes(
        CoapThings things,
        JsonPathSearch jsonPath,
        XPathSearch xPath,
        SparqlSearch sparql,
        SelfDescription description,
        RateLimit rateLimit) {
    static final String THINGS = "things";

    private static final String LINKS = "</.well-known/wot>;rt=\"wot.directory\";ct=432,</things>;ct=50";

    /** A path option is limited to 255 bytes, so an id with slashes may be split over several. */
    static Optional<ThingId> thingId(Request request) {
        List<String> path = request.getOptions().getUriPath();
        String id = path.size() > 1 && path.get(0).equals(THINGS) ? String.join("/", path.subList(1, path.size())) : "";
        return id.isEmpty() ? Optional.empty() : Optional.of(new ThingId(id));
    }

    Uni<Response> answer(Caller caller, Request request, Account account) {
        rateLimit.admit(caller, request.getSourceContext().getPeerAddress().getHostString());
        return thingId(request)
                .map(id -> things.one(caller, id, request, account))
                .orElseGet(() -> other(caller, request, account));
    }

    private Uni<Response> other(Caller caller, Request request, Account account) {
        String path = request.getOptions().getUriPathString().replaceFirst("/$", "");
        Code method = request.getCode();
        if (method == Code.POST && path.equals(THINGS)) {
            return things.create(caller, request);
        }
        if (method != Code.GET && !(path.startsWith("search/") && (method == Code.POST || method == Code.FETCH))) {
            throw new Refusal(Reason.METHOD_NOT_ALLOWED, "This path does not take " + method + ".");
        }
        return switch (path) {
            case THINGS -> things.list(caller, request, account);
            case "search/jsonpath" -> search(request, account, text -> jsonPath.run(caller, text, dialect(request)));
            case "search/xpath" -> search(request, account, text -> xPath.run(caller, text));
            case "search/sparql" -> search(request, account, text -> sparql(caller, text));
            case ".well-known/wot" -> {
                int format = format(request, CoapThings.TD, MediaTypeRegistry.APPLICATION_JSON);
                yield description.forHost(hostOf(request)).map(td -> content(format, Json.bytes(td)));
            }
            case ".well-known/core" -> {
                int format = format(request, MediaTypeRegistry.APPLICATION_LINK_FORMAT);
                yield Uni.createFrom().item(content(format, LINKS.getBytes(UTF_8)));
            }
            default -> throw new Refusal(Reason.NOT_FOUND, "There is nothing at this path.");
        };
    }

    private static Optional<JsonPathDialect> dialect(Request request) {
        return query(request).choice("dialect", JsonPathDialect.values());
    }

    private Uni<QueryResult> sparql(Caller caller, String query) {
        return sparql.run(caller, SparqlSearch.Request.of(query)).map(SparqlSearch.Reply::result);
    }

    static QueryParameters query(Request request) {
        return new QueryParameters(request.getOptions().getUriQuery().stream()
                .map(pair -> Stream.of(pair.split("=", 2)).map(Percent::encode).collect(Collectors.joining("=")))
                .collect(Collectors.joining("&")));
    }

    /** A client that uses an IP address sends no host name. If we listen on all addresses, find the one used. */
    private static Optional<String> hostOf(Request request) {
        InetSocketAddress local = request.getLocalAddress();
        if (request.getOptions().hasUriHost()
                || local == null
                || !local.getAddress().isAnyLocalAddress()) {
            return Optional.ofNullable(request.getOptions().getUriHost());
        }
        try (DatagramSocket route = new DatagramSocket()) {
            route.connect(request.getSourceContext().getPeerAddress());
            return Optional.of(route.getLocalAddress().getHostAddress().replaceFirst("%.*", ""));
        } catch (SocketException noRoute) {
            return Optional.empty();
        }
    }

    private static Uni<Response> search(Request request, Account account, Function<String, Uni<QueryResult>> search) {
        int format = format(request, MediaTypeRegistry.APPLICATION_JSON);
        String text =
                query(request).text("query").orElseGet(() -> Encodings.decode(request.getPayload(), Optional.empty()));
        return search.apply(text).map(result -> {
            account.take(2 * result.size());
            return content(format, result.bytes());
        });
    }

    /** The content format that the request accepts, or else the first on offer. */
    static int format(Request request, Integer... offered) {
        int accepted = request.getOptions().hasAccept() ? request.getOptions().getAccept() : offered[0];
        if (!List.of(offered).contains(accepted)) {
            throw new Refusal(
                    Reason.NOT_ACCEPTABLE, "Accept must be one of the content formats " + List.of(offered) + ".");
        }
        return accepted;
    }

    static Response content(int format, byte[] payload) {
        Response response = new Response(ResponseCode.CONTENT);
        response.setPayload(payload).getOptions().setContentFormat(format);
        return response;
    }
}
