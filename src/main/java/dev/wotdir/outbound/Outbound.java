package dev.wotdir.outbound;

import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.memory.Account;
import dev.wotdir.runtime.Workers;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.UniEmitter;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.SocketAddress;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/** Calls other servers under the outbound rule, limited in time, size and redirects. Fails with a {@link Refusal}. */
@Singleton
@Startup
public class Outbound {
    private static final int MAX_REDIRECTS = 5;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    /** Without a handler, Vert.x would also log each fault of the other server as an error, with that server's text. */
    private static final Handler<Throwable> REPORTED_BY_THE_CALL = failure -> {};

    private final AllowList allowed;
    private final Duration timeout;
    private final HttpClient client;
    private final CoapReader coap;

    @Inject
    Outbound(Vertx vertx, Settings settings) {
        this(
                new AllowList(settings.outboundAllow().orElse(List.of())),
                settings.outboundTimeout(),
                vertx.createHttpClient(
                        new HttpClientOptions().setMaxPoolSize(256).setKeepAliveTimeout(4)),
                new CoapReader());
    }

    private Outbound(AllowList allowed, Duration timeout, HttpClient client, CoapReader coap) {
        this.coap = coap;
        this.allowed = allowed;
        this.timeout = timeout;
        this.client = client;
    }

    void stop(@Observes ShutdownEvent shutdown) {
        coap.stop();
    }

    /** A client that may also contact this server, which the operator configured elsewhere. */
    public Outbound alsoAllowing(URI url) {
        return new Outbound(allowed.with(url.getHost() + ":" + Call.portOf(url)), timeout, client, coap);
    }

    /** Resolves the host, and fails unless {@code WOTDIR_OUTBOUND_ALLOW} allows it. */
    public Uni<InetAddress> permit(URI url) {
        int port = Call.portOf(url);
        String refusal = "The directory may not contact " + url.getHost() + ":" + port
                + ": it has no address that WOTDIR_OUTBOUND_ALLOW lists.";
        return Uni.createFrom()
                .item(() -> allowed.permit(url.getHost(), port)
                        .orElseThrow(() -> new Refusal(Refusal.Reason.FORBIDDEN, refusal)))
                .runSubscriptionOn(Workers::execute);
    }

    /** The whole response, whatever its status. The account is charged for it and for one copy. */
    public Uni<Answer> fetch(Call call, long maxBytes, Account account) {
        Uni<Answer> answer = call.isCoap()
                ? permit(call.url()).chain(address -> coap.get(call, address, account))
                : fetchByHttp(call, maxBytes, account);
        return answer.ifNoItem()
                .after(timeout)
                .failWith(() -> failed(call.url(), "took more than " + timeout.toMillis() + " ms"));
    }

    private Uni<Answer> fetchByHttp(Call call, long maxBytes, Account account) {
        Buffer body = Buffer.buffer();
        Receiver collect = (head, chunk) -> {
            if (body.length() + (long) chunk.length() > maxBytes) {
                throw failed(call.url(), "sent more than " + maxBytes + " bytes");
            }
            account.take(3L * chunk.length()); // a buffer grows by doubling
            body.appendBuffer(chunk);
        };
        return stream(call, timeout, collect).map(head -> new Answer(head.url(), head.status(), head.headers(), body));
    }

    /** Receives a body in chunks, on an event loop. Throwing aborts the call. */
    public interface Receiver {
        void receive(Answer head, Buffer chunk);
    }

    /** Completes with the status and headers when the body has ended. Cancelling closes the connection. */
    public Uni<Answer> stream(Call call, Duration idleTimeout, Receiver receiver) {
        return follow(call, idleTimeout, receiver, 0);
    }

    private Uni<Answer> follow(Call call, Duration idleTimeout, Receiver receiver, int redirects) {
        if (redirects > MAX_REDIRECTS) {
            throw failed(call.url(), "redirected more than " + MAX_REDIRECTS + " times");
        }
        Receiver unlessRedirected = (head, chunk) -> {
            if (redirect(call, head).isEmpty()) {
                receiver.receive(head, chunk);
            }
        };
        return permit(call.url())
                .chain(address -> exchange(call, options(call, address, idleTimeout), unlessRedirected))
                .chain(head -> redirect(call, head)
                        .map(to -> follow(call.redirected(head.status(), to), idleTimeout, receiver, redirects + 1))
                        .orElseGet(() -> Uni.createFrom().item(head)));
    }

    private static Optional<String> redirect(Call call, Answer head) {
        return head.header("Location").filter(location -> call.followsRedirects() && REDIRECTS.contains(head.status()));
    }

    /** Connects to the exact address that was checked, so that DNS rebinding has no effect. */
    private RequestOptions options(Call call, InetAddress address, Duration idleTimeout) {
        URI url = call.url();
        RequestOptions options = new RequestOptions()
                .setServer(SocketAddress.inetSocketAddress(Call.portOf(call.url()), address.getHostAddress()))
                .setMethod(call.method())
                .setSsl(call.isSecure())
                .setHost(url.getHost())
                .setPort(Call.portOf(call.url()))
                .setURI((url.getRawPath().isEmpty() ? "/" : url.getRawPath())
                        + (url.getRawQuery() == null ? "" : "?" + url.getRawQuery()))
                .setConnectTimeout(timeout.toMillis())
                .setIdleTimeout(idleTimeout.toMillis())
                .putHeader("User-Agent", "wotdir");
        call.headers().forEach(options::putHeader);
        return options;
    }

    private Uni<Answer> exchange(Call call, RequestOptions options, Receiver receiver) {
        return Uni.createFrom().emitter(emitter -> {
            AtomicBoolean finished = new AtomicBoolean();
            CompletableFuture<Void> abandoned = new CompletableFuture<>();
            emitter.onTermination(() -> abandoned.complete(null));
            Future<Answer> exchanged = client.request(options).compose(request -> {
                request.exceptionHandler(REPORTED_BY_THE_CALL);
                var unused = abandoned.thenRun(() -> {
                    if (!finished.get()) {
                        request.reset();
                    }
                });
                Future<Answer> answer = request.response().compose(head -> receive(call, head, receiver, emitter));
                call.body().ifPresentOrElse(request::end, request::end);
                return answer;
            });
            exchanged.onSuccess(answer -> finished.set(true)).onSuccess(emitter::complete);
            exchanged.onFailure(
                    failure -> emitter.fail(failed(call.url(), "did not answer: " + reason(call, failure))));
        });
    }

    /** Removes the query from Vert.x's timeout message, since it may contain a secret, and Netty's socket address. */
    private static String reason(Call call, Throwable failure) {
        return String.valueOf(failure.getMessage())
                .replace("?" + call.url().getRawQuery(), "")
                .replaceFirst(": \\S*/\\S+:\\d+$", "");
    }

    private static Future<Answer> receive(
            Call call, HttpClientResponse response, Receiver receiver, UniEmitter<?> emitter) {
        Answer head = new Answer(call.url(), response.statusCode(), response.headers(), Buffer.buffer());
        response.exceptionHandler(REPORTED_BY_THE_CALL);
        response.handler(chunk -> {
            try {
                receiver.receive(head, chunk);
            } catch (RuntimeException e) {
                response.handler(null);
                emitter.fail(e);
            }
        });
        return response.end().map(head);
    }

    public static Refusal failed(URI url, String what) {
        return new Refusal(Refusal.Reason.REMOTE_FAILED, url.getHost() + ":" + Call.portOf(url) + " " + what + ".");
    }
}
