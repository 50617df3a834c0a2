package dev.wotdir.source.harvest;

import dev.wotdir.Refusal;
import dev.wotdir.outbound.Answer;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.Outbound;
import dev.wotdir.outbound.Pager;
import dev.wotdir.task.TaskClaim;
import dev.wotdir.td.DocumentKind;
import io.smallrye.mutiny.Uni;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Makes the blocking requests of one harvest run. */
final class SourceClient {
    /** A WebThings gateway returns its home page unless application/json is listed, and also for a wildcard. */
    private static final String ANY_JSON = "application/td+json, application/ld+json, application/json";

    /** Eclipse Ditto returns TDs only if no other type is listed, and otherwise its own JSON format. */
    private static final String ONLY_TD = DocumentKind.TD_TYPE;

    private static final Duration IDLE_TIMEOUT = Duration.ofMinutes(2);

    private final TaskClaim claim;
    private final Outbound outbound;
    private final long maxBytes;
    private final AnswerReader reader;
    private SourceAccess access;
    private String accept = ANY_JSON;

    SourceClient(TaskClaim claim, Outbound outbound, long maxBytes, AnswerReader reader, SourceAccess access) {
        this.claim = claim;
        this.outbound = outbound;
        this.maxBytes = maxBytes;
        this.reader = reader;
        this.access = access;
    }

    URI home() {
        return access.home();
    }

    void moveHome(URI url) {
        access = access.at(url);
    }

    /** Requests a TD or a list of TDs, and returns the response whatever its status. */
    Answer get(String url, Map<String, String> conditions) {
        Answer answer = get(url, accept, conditions);
        if (accept.equals(ANY_JSON) && (answer.status() == 406 || reader.holdsOtherJson(answer))) {
            Answer exact = get(url, ONLY_TD, conditions);
            if (exact.isSuccess() && AnswerReader.isJson(exact) && !reader.holdsOtherJson(exact)) {
                accept = ONLY_TD;
                return exact;
            }
            if (exact.status() >= 500) {
                return exact;
            }
        }
        return answer;
    }

    /** If the source's own server sends {@code Retry-After}, this postpones the next run and throws. */
    Answer get(String address, String accepted, Map<String, String> conditions) {
        URI url = Call.readableUrl(address);
        Map<String, String> headers = new HashMap<>(conditions);
        headers.put("Accept", accepted);
        Answer answer = fetch(url, headers);
        if (answer.status() == 401 && access.renewFor(url)) {
            answer = fetch(url, headers);
        }
        if (answer.status() >= 429 && answer.retryAfter().isPresent() && Call.haveSameOrigin(home(), url)) {
            claim.postpone(answer.retryAfter().get());
            throw Refusal.unavailable(failure(answer).getMessage());
        }
        return answer;
    }

    private Answer fetch(URI url, Map<String, String> headers) {
        reader.forgetLatest();
        return reader.charged(claim.await(
                () -> access.get(url, headers).chain(call -> outbound.fetch(call, maxBytes, reader.latest))));
    }

    /** The answer, or a {@link Refusal} that names its status. */
    Answer successful(Answer answer) {
        if (!answer.isSuccess()) {
            throw failure(answer);
        }
        return answer;
    }

    private Refusal failure(Answer answer) {
        return Outbound.failed(
                answer.url(),
                "answered " + answer.status() + (answer.isDenied() ? ": " + access.advice(answer.url()) : ""));
    }

    /** Completes with the response's status and headers when the stream has ended. */
    Uni<Answer> stream(String url, Map<String, String> headers, Outbound.Receiver receiver) {
        return access.get(Call.url(url), headers).chain(call -> outbound.stream(call, IDLE_TIMEOUT, receiver));
    }

    /** Makes the next request to this address fetch a new access token, if it uses one. */
    void renewToken(String url) {
        access.renewFor(Call.url(url));
    }

    /** Passes each document of a listing to {@code each}, with the URL of its page. */
    void forEachDocument(Answer first, BiConsumer<URI, String> each, Runnable afterPage) {
        new Pager(url -> new Page(get(url, Map.of()), afterPage), reader.remembered::take, each)
                .read(new Page(first, afterPage));
    }

    private final class Page implements Pager.Page {
        private final Answer answer;
        private final Runnable afterPage;

        Page(Answer answer, Runnable afterPage) {
            this.afterPage = afterPage;
            this.answer = answer;
        }

        @Override
        public URI url() {
            return answer.url();
        }

        @Override
        public Optional<String> next() {
            return answer.nextPage();
        }

        @Override
        public void forEachDocument(Consumer<String> text) {
            reader.documents(successful(answer)).forEach(text);
            afterPage.run();
        }
    }
}
