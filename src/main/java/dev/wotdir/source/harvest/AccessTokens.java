package dev.wotdir.source.harvest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.wotdir.Refusal;
import dev.wotdir.json.Json;
import dev.wotdir.memory.Account;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.memory.Share;
import dev.wotdir.outbound.Answer;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.Outbound;
import dev.wotdir.source.Credentials;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Caches the access tokens that sources get with their client credentials, until shortly before they expire. */
@Singleton
class AccessTokens {
    private static final int MAX_ANSWER_BYTES = 1 << 16;
    private static final int MAX_KEPT = 1000;
    private static final long DEFAULT_LIFE_SECONDS = 300;
    private static final long MAX_LIFE_SECONDS = 86_400;
    private static final Duration MAX_MARGIN = Duration.ofSeconds(30);

    /** The error codes of RFC 6749. Nothing else from a response is shown, since it may echo the secret. */
    private static final Set<String> ERRORS = Set.of(
            "invalid_request",
            "invalid_client",
            "invalid_grant",
            "unauthorized_client",
            "unsupported_grant_type",
            "invalid_scope");

    private record Token(String authorization, Instant renewAt) {}

    private final Outbound outbound;
    private final MemoryBudget memory;
    private final Cache<Credentials.Client, Token> kept =
            Caffeine.newBuilder().maximumSize(MAX_KEPT).build();

    AccessTokens(Outbound outbound, MemoryBudget memory) {
        this.outbound = outbound;
        this.memory = memory;
    }

    /** The value for {@code Authorization}. */
    Uni<String> authorization(Credentials.Client client) {
        Token token = kept.getIfPresent(client);
        if (token != null && Instant.now().isBefore(token.renewAt())) {
            return Uni.createFrom().item(token.authorization());
        }
        return memory.with(Share.TRUSTED, account -> request(client, account))
                .invoke(fresh -> kept.put(client, fresh))
                .map(Token::authorization);
    }

    void forget(Credentials.Client client) {
        kept.invalidate(client);
    }

    /** The standard requires servers to accept the secret in a header, but some accept it only in the form. */
    private Uni<Token> request(Credentials.Client client, Account account) {
        String form = "grant_type=client_credentials"
                + client.scope().map(scope -> "&scope=" + encode(scope)).orElse("");
        String id = encode(client.id());
        String secret = encode(client.secret());
        Call inHeader = call(client, form, Map.of(Call.AUTHORIZATION, Credentials.basic(id, secret)));
        Call inForm = call(client, form + "&client_id=" + id + "&client_secret=" + secret, Map.of());
        Instant asked = Instant.now();
        return outbound.fetch(inHeader, MAX_ANSWER_BYTES, account)
                .chain(answer -> answer.status() == 400 || answer.status() == 401
                        ? outbound.fetch(inForm, MAX_ANSWER_BYTES, account)
                        : Uni.createFrom().item(answer))
                .map(answer -> token(inHeader, answer, asked));
    }

    private static Call call(Credentials.Client client, String form, Map<String, String> more) {
        Map<String, String> headers = new HashMap<>(more);
        headers.put("Content-Type", "application/x-www-form-urlencoded");
        headers.put("Accept", "application/json");
        return Call.post(client.tokenUrl(), headers, form.getBytes(UTF_8)).withoutRedirects();
    }

    private static Token token(Call call, Answer answer, Instant asked) {
        JsonNode body = json(answer);
        String token = body.path("access_token").asText();
        if (!answer.isSuccess() || !token.matches("\\p{Graph}+")) {
            String error = body.path("error").asText();
            throw Outbound.failed(
                    call.url(),
                    "gave no token: it answered " + answer.status() + (ERRORS.contains(error) ? ", " + error : ""));
        }
        Duration life = Duration.ofSeconds(
                Math.max(0, Math.min(body.path("expires_in").asLong(DEFAULT_LIFE_SECONDS), MAX_LIFE_SECONDS)));
        return new Token(
                "Bearer " + token, asked.plus(life).minus(Collections.min(List.of(life.dividedBy(2), MAX_MARGIN))));
    }

    private static JsonNode json(Answer answer) {
        try {
            return Json.parse(answer.text(), 10);
        } catch (Refusal notJson) {
            return Json.object();
        }
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8);
    }
}
