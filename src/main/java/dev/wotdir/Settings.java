package dev.wotdir;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The {@code WOTDIR_*} variables; {@code docs/operating/configuration.md} describes each. */
@ConfigMapping(prefix = "wotdir")
public interface Settings {
    Optional<URI> baseUrl();

    /** {@code serve} sets this for the embedded database too. */
    Optional<String> databaseUrl();

    @WithDefault("false")
    boolean demo();

    @WithDefault("4M")
    MemorySize maxBodySize();

    /** Parsing and validation recurse, so the stack sets the upper bound. */
    @WithDefault("100")
    int maxNesting();

    /** Limited because an id and a title must fit together in one PostgreSQL B-tree index entry. */
    @WithDefault("1024")
    int maxIdBytes();

    @WithDefault("24h")
    Duration eventRetention();

    @WithDefault("30d")
    Duration historyRetention();

    @WithDefault("0")
    Duration reviveWithin();

    @WithDefault("15s")
    Duration eventKeepAlive();

    @WithDefault("10s")
    Duration databaseTimeout();

    @WithDefault("64K")
    MemorySize maxQuerySize();

    @WithDefault("64M")
    MemorySize maxResultSize();

    @WithDefault("10s")
    Duration searchTimeout();

    enum JsonPathDialect {
        RFC9535,
        JAYWAY
    }

    @WithDefault("rfc9535")
    JsonPathDialect jsonpathDialect();

    /** When the RDF mirror is loaded. */
    enum SparqlMode {
        LAZY,
        EAGER,
        OFF
    }

    @WithDefault("lazy")
    SparqlMode sparql();

    Optional<List<String>> contexts();

    Optional<List<String>> outboundAllow();

    @WithDefault("10s")
    Duration outboundTimeout();

    @WithDefault("1000")
    int graphqlMaxFirst();

    @WithDefault("15")
    int graphqlMaxDepth();

    @WithDefault("500000")
    int graphqlMaxCost();

    Optional<String> authIssuer();

    Optional<Path> authPublicKey();

    @WithDefault("wotdir")
    String authAudience();

    @WithDefault("false")
    boolean authPublicRead();

    @WithDefault("default")
    List<String> authPublicNamespaces();

    @WithDefault("wotdir_namespaces")
    String authNamespacesClaim();

    @WithDefault("false")
    boolean allowAnonymous();

    Optional<List<String>> corsOrigins();

    @WithDefault("500")
    int rateLimit();

    @WithDefault("10000")
    int maxStreams();

    @WithDefault("100")
    int maxStreamsPerCaller();

    @WithDefault("2000")
    int maxRequests();

    @WithDefault("60s")
    Duration requestTimeout();

    /** Streams cannot stay open. The Lambda build sets this. */
    @WithDefault("false")
    boolean serverless();

    @WithDefault("wotdir-console")
    String consoleClientId();

    Optional<String> tileUrl();

    /** Whether a write must pass only the JSON Schema, or also every check whose severity is error. */
    enum Validation {
        SCHEMA,
        STRICT
    }

    @WithDefault("schema")
    Validation validation();

    Optional<MemorySize> cacheSize();

    Optional<MemorySize> memoryBudget();

    Optional<MemorySize> mirrorSize();

    Optional<Integer> coapPort();

    Optional<Path> coapKeys();

    Optional<String> secretKey();

    Optional<String> previousSecretKey();
}
