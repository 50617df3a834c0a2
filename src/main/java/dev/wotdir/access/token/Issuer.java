package dev.wotdir.access.token;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.bytes.Encodings;
import dev.wotdir.json.Json;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.memory.Share;
import dev.wotdir.outbound.Call;
import dev.wotdir.outbound.Outbound;
import io.quarkus.runtime.Startup;
import io.smallrye.jwt.algorithm.SignatureAlgorithm;
import io.smallrye.jwt.util.KeyUtils;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jboss.logging.Logger;
import org.jose4j.jwk.JsonWebKey;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.jwk.PublicJsonWebKey;
import org.jose4j.lang.JoseException;

/** The keys that verify tokens, from a PEM file or from the issuer. The last keys stay in use while it is down. */
@Singleton
@Startup
public class Issuer {
    private static final Logger LOG = Logger.getLogger(Issuer.class);
    private static final long MAX_BYTES = 1 << 20;

    /** Tokens with unknown keys cannot make the directory fetch the keys more often than this. */
    private static final Duration MIN_PAUSE = Duration.ofSeconds(1);

    /** How long a key that the issuer has withdrawn may still be accepted. */
    private static final Duration MAX_PAUSE = Duration.ofMinutes(1);

    /** {@code id} and {@code algorithm} are empty if the key does not declare them. */
    record Key(Optional<String> id, Optional<String> algorithm, PublicKey key) {}

    /** The keys, and the issuer's OpenID metadata if they came from there. */
    record Known(List<Key> keys, JsonNode metadata) {}

    private final Optional<String> discovered;
    private final Outbound outbound;
    private final MemoryBudget memory;
    private volatile Known known;
    private CompletableFuture<Known> asking;
    private Instant asked = Instant.MIN;

    Issuer(Settings settings, Outbound outbound, MemoryBudget memory) {
        this.memory = memory;
        if (settings.authIssuer().isEmpty() && settings.authPublicKey().isPresent()) {
            throw new CannotStart("WOTDIR_AUTH_PUBLIC_KEY needs WOTDIR_AUTH_ISSUER, which turns authentication on.");
        }
        discovered =
                settings.authIssuer().filter(any -> settings.authPublicKey().isEmpty());
        this.outbound =
                discovered.map(url -> outbound.alsoAllowing(address(url))).orElse(outbound);
        known = new Known(settings.authPublicKey().map(Issuer::read).stream().toList(), MissingNode.getInstance());
        asking = CompletableFuture.completedFuture(known);
    }

    private static URI address(String url) {
        try {
            return Call.url(url);
        } catch (Refusal e) {
            throw new CannotStart(
                    "WOTDIR_AUTH_ISSUER must be an http or https URL, unless WOTDIR_AUTH_PUBLIC_KEY is set.", e);
        }
    }

    private static Key read(Path file) {
        try {
            String pem = Encodings.decode(Files.readAllBytes(file), Optional.empty());
            PublicKey key = pem.contains("BEGIN CERTIFICATE") ? KeyUtils.decodeCertificate(pem) : decode(pem);
            return new Key(Optional.empty(), Optional.empty(), key);
        } catch (IOException | GeneralSecurityException | IllegalArgumentException | Refusal e) {
            throw new CannotStart("The file " + file + " cannot be read as an RSA or EC public key in PEM.", e);
        }
    }

    private static PublicKey decode(String pem) throws GeneralSecurityException {
        try {
            return KeyUtils.decodePublicKey(pem, SignatureAlgorithm.RS256);
        } catch (GeneralSecurityException notRsa) {
            return KeyUtils.decodePublicKey(pem, SignatureAlgorithm.ES256);
        }
    }

    /** The current keys. Old ones are refreshed in the background; the call waits only if there are none yet. */
    Uni<Known> known() {
        CompletableFuture<Known> renewed = askIfOlderThan(known.keys().isEmpty() ? MIN_PAUSE : MAX_PAUSE);
        return known.keys().isEmpty()
                ? Uni.createFrom().completionStage(renewed.copy())
                : Uni.createFrom().item(known);
    }

    /** The keys from a request that starts after this call, for a token that may be signed with a new key. */
    synchronized Uni<Known> renewed() {
        Duration wait = Duration.between(Instant.now(), Collections.max(List.of(asked.plus(MIN_PAUSE), Instant.now())));
        Uni<Void> pause = Uni.createFrom().voidItem().onItem().delayIt().by(wait.plusMillis(1));
        Supplier<CompletableFuture<Known>> answer =
                () -> askIfOlderThan(MIN_PAUSE).copy();
        return pause.chain(() -> Uni.createFrom().completionStage(answer));
    }

    /** The issuer's OpenID metadata; missing with a key file, and until the issuer has answered. */
    public Uni<JsonNode> metadata() {
        return known().map(Known::metadata);
    }

    /** The algorithm that goes with the key file's kind of key. */
    public String defaultAlgorithm() {
        return known.keys().stream().anyMatch(key -> key.key().getAlgorithm().equals("EC")) ? "ES256" : "RS256";
    }

    private synchronized CompletableFuture<Known> askIfOlderThan(Duration age) {
        if (discovered.isPresent() && asking.isDone() && !Instant.now().isBefore(asked.plus(age))) {
            asked = Instant.now();
            asking = ask(discovered.get())
                    .invoke(answer -> known = answer.equals(known) ? known : answer)
                    .onFailure()
                    .invoke(failure -> LOG.warnf("The issuer's keys could not be read: %s", failure.getMessage()))
                    .onItemOrFailure()
                    .transform((answer, failure) -> known)
                    .subscribeAsCompletionStage();
        }
        return asking;
    }

    private Uni<Known> ask(String issuer) {
        String url = issuer.replaceFirst("/$", "") + "/.well-known/openid-configuration";
        return fetch(url).chain(metadata -> {
            String named = metadata.path("issuer").asText();
            if (!named.equals(issuer)) {
                throw Refusal.invalid("It calls itself " + Refusal.quote(named) + ".");
            }
            return fetch(metadata.path("jwks_uri").asText()).map(keys -> new Known(signingKeys(keys), metadata));
        });
    }

    private Uni<JsonNode> fetch(String url) {
        Call call = Call.get(Call.url(url), Map.of("Accept", "application/json"));
        return memory.with(
                Share.TRUSTED,
                account -> outbound.fetch(call, MAX_BYTES, account)
                        .map(answer -> Json.parse(answer.successful(call).text(), 20)));
    }

    private static List<Key> signingKeys(JsonNode set) {
        try {
            List<Key> keys = new ArrayList<>();
            for (JsonWebKey key : new JsonWebKeySet(Json.text(set)).getJsonWebKeys()) {
                if (key instanceof PublicJsonWebKey open
                        && (key.getUse() == null || key.getUse().equals("sig"))) {
                    Optional<String> id = Optional.ofNullable(key.getKeyId());
                    keys.add(new Key(id, Optional.ofNullable(key.getAlgorithm()), open.getPublicKey()));
                }
            }
            return List.copyOf(keys);
        } catch (JoseException e) {
            throw Refusal.invalid("Its key set is malformed.");
        }
    }
}
