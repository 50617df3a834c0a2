package dev.wotdir.access.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.access.Grants;
import dev.wotdir.access.Scope;
import dev.wotdir.json.Json;
import io.smallrye.jwt.algorithm.SignatureAlgorithm;
import io.smallrye.jwt.auth.principal.DefaultJWTTokenParser;
import io.smallrye.jwt.auth.principal.JWTAuthContextInfo;
import io.smallrye.jwt.auth.principal.ParseException;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jose4j.jwt.consumer.ErrorCodes;
import org.jose4j.jwt.consumer.InvalidJwtException;

/** Verifies bearer JWTs. No message repeats any part of a token. */
@Singleton
public class Tokens {
    /** Asymmetric algorithms only: with HMAC, anyone could sign a token by using the public key as the secret. */
    private static final List<String> ALGORITHMS =
            List.of("RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512");

    private static final int MAX_TOKEN_LENGTH = 16 << 10;
    private static final int MAX_CACHED_BYTES = 4 << 20;

    /** For {@code nbf}. The expiry is checked to the second. */
    private static final int CLOCK_SKEW_SECONDS = 30;

    private record Verified(Caller caller, Issuer.Known by) {}

    private final Settings settings;
    private final Issuer issuer;

    /** What anyone may do when authentication is on. A token adds to it. */
    private final Caller withoutToken;

    private final Cache<String, Verified> verified = Caffeine.newBuilder()
            .maximumWeight(MAX_CACHED_BYTES)
            .<String, Verified>weigher((token, any) -> 2 * token.length())
            .build();

    Tokens(Settings settings, Issuer issuer) {
        this.settings = settings;
        this.issuer = issuer;
        Set<Scope> scopes = settings.authPublicRead() ? Set.of(Scope.READ) : Set.of();
        Grants grants = Grants.parse(settings.authPublicNamespaces().stream()
                        .map(String::strip)
                        .toList())
                .orElseThrow(() -> new CannotStart(
                        "WOTDIR_AUTH_PUBLIC_NAMESPACES must be * or names of namespaces, with commas between them."));
        this.withoutToken = new Caller.Anonymous(scopes, grants.forScopes(scopes));
    }

    /** The caller for a request without a token. */
    public Caller anonymous() {
        return settings.authIssuer().isEmpty() ? Caller.anyone() : withoutToken;
    }

    /** The caller for the value of an {@code Authorization} header. It fails only if no key is known at all. */
    public Uni<Caller> identify(Optional<String> authorization) {
        Optional<String> bearer = authorization.filter(value -> value.regionMatches(true, 0, "Bearer ", 0, 7));
        if (settings.authIssuer().isEmpty() || bearer.isEmpty()) {
            return Uni.createFrom().item(anonymous());
        }
        String token = bearer.get().substring(7).strip();
        return issuer.known()
                .chain(known -> {
                    Verified earlier = verified.getIfPresent(token);
                    return earlier != null && earlier.by().equals(known)
                            ? Uni.createFrom().item(earlier.caller())
                            : verify(token, known);
                })
                .map(caller -> caller.timeLeft().filter(Duration::isNegative).isPresent()
                        ? new Caller.Rejected(Caller.expired().getMessage())
                        : caller);
    }

    private Uni<Caller> verify(String token, Issuer.Known known) {
        if (known.keys().isEmpty()) {
            throw Refusal.unavailable("The issuer has not answered yet, so no token can be checked.");
        }
        JsonNode header = header(token);
        String algorithm = header.path("alg").asText();
        if (!ALGORITHMS.contains(algorithm)) {
            return Uni.createFrom()
                    .item(new Caller.Rejected("The token is not a JWT that is signed with RSA or ECDSA."));
        }
        boolean mayBeNew =
                !known.metadata().isMissingNode() && keysFor(header, known).isEmpty();
        return (mayBeNew ? issuer.renewed() : Uni.createFrom().item(known)).map(current -> {
            Caller caller = new Caller.Rejected("The token is not signed with a key of the issuer.");
            for (Issuer.Key key : keysFor(header, current)) {
                caller = caller instanceof Caller.Known ? caller : parse(token, algorithm, key);
            }
            if (caller instanceof Caller.Known) {
                verified.put(token, new Verified(caller, current));
            }
            return caller;
        });
    }

    private static JsonNode header(String token) {
        try {
            return token.length() > MAX_TOKEN_LENGTH
                    ? MissingNode.getInstance()
                    : Json.parse(new String(Base64.getUrlDecoder().decode(token.split("\\.", 2)[0]), UTF_8), 10);
        } catch (IllegalArgumentException | Refusal malformed) {
            return MissingNode.getInstance();
        }
    }

    private static List<Issuer.Key> keysFor(JsonNode header, Issuer.Known known) {
        return known.keys().stream()
                .filter(key -> !header.has("kid")
                        || key.id().map(header.path("kid").asText()::equals).orElse(true))
                .filter(key ->
                        key.algorithm().map(header.path("alg").asText()::equals).orElse(true))
                .toList();
    }

    private Caller parse(String token, String algorithm, Issuer.Key key) {
        JWTAuthContextInfo rules =
                new JWTAuthContextInfo(key.key(), settings.authIssuer().orElseThrow());
        rules.setExpectedAudience(Set.of(settings.authAudience()));
        rules.setSignatureAlgorithm(Set.of(SignatureAlgorithm.fromAlgorithm(algorithm)));
        rules.setClockSkew(CLOCK_SKEW_SECONDS);
        rules.setMaxTimeToLiveSecs(0L); // which makes iat optional
        rules.setRelaxVerificationKeyValidation(false);
        try {
            var verified = new DefaultJWTTokenParser().parse(token, rules);
            return caller(Json.parse(verified.getJwtClaims().getRawJson(), 20));
        } catch (ParseException | RuntimeException e) {
            return new Caller.Rejected(
                    e.getCause() instanceof InvalidJwtException invalid ? explain(invalid) : "The token is malformed.");
        }
    }

    private String explain(InvalidJwtException invalid) {
        if (invalid.hasExpired()) {
            return Caller.expired().getMessage();
        } else if (invalid.hasErrorCode(ErrorCodes.AUDIENCE_INVALID)
                || invalid.hasErrorCode(ErrorCodes.AUDIENCE_MISSING)) {
            return "The token's audience must include " + settings.authAudience() + ".";
        } else if (invalid.hasErrorCode(ErrorCodes.ISSUER_INVALID) || invalid.hasErrorCode(ErrorCodes.ISSUER_MISSING)) {
            return "The token's issuer must be " + settings.authIssuer().orElseThrow() + ".";
        }
        return "The token's signature or its times are not valid.";
    }

    private Caller caller(JsonNode claims) {
        String subject = Objects.requireNonNullElse(claims.path("sub").textValue(), "");
        if (subject.isEmpty()) {
            return new Caller.Rejected("The token has no subject.");
        }
        JsonNode client = claims.path("resource_access").path(settings.authAudience());
        Set<String> labels = Stream.of(claims.path("scope"), claims.at("/realm_access/roles"), client.path("roles"))
                .flatMap(claim -> Json.strings(claim).stream())
                .flatMap(Pattern.compile(" ")::splitAsStream)
                .collect(Collectors.toSet());
        Set<Scope> scopes = Scope.labelled(labels);
        // The public scope is added last: it opens the public namespaces only, and not those of the claim.
        Grants grants = Grants.parse(claims.path(settings.authNamespacesClaim()))
                .orElse(Grants.NONE)
                .forScopes(scopes)
                .plusReading(withoutToken.grants());
        scopes.addAll(withoutToken.scopes());
        long expires = Math.min(claims.path("exp").asLong(), Integer.MAX_VALUE * 100L);
        return new Caller.Known(subject, scopes, grants, Instant.ofEpochSecond(expires));
    }
}
