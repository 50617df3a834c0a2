package dev.wotdir.store.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.CannotStart;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A {@code postgresql://user:password@host:port/database?sslmode=…} address, as {@code psql} takes it. */
public record DatabaseUrl(
        String host,
        int port,
        String database,
        String user,
        String password,
        String sslMode,
        Optional<String> sslRootCert,
        boolean pooled) {

    private static final List<String> SSL_MODES =
            List.of("disable", "allow", "prefer", "require", "verify-ca", "verify-full");

    /** More lenient than {@link URI}: hosts may have underscores, and passwords an unescaped {@code @} or slash. */
    private static final Pattern URL = Pattern.compile(
            "postgres(?:ql)?://(?:(?<user>[^:@/]*)(?::(?<password>.*))?@)?"
                    + "(?<host>\\[[\\p{XDigit}:.]+]|[\\w.-]+)(?::(?<port>\\d{1,5}))?(?:/(?<database>[^?]*))?(?:\\?(?<query>.*))?");

    /** The messages never repeat the URL, which holds a password. */
    public static DatabaseUrl parse(String url) {
        Matcher parts = URL.matcher(url.strip());
        if (!parts.matches()) {
            throw new CannotStart("The database URL must look like postgresql://user:password@host:port/database.");
        }
        Map<String, String> options = new HashMap<>();
        for (String option :
                Objects.requireNonNullElse(parts.group("query"), "").split("&", -1)) {
            String[] pair = option.split("=", 2);
            if (pair.length == 2
                    && Set.of("sslmode", "sslrootcert", "pgbouncer", "user", "password")
                            .contains(pair[0])) {
                options.put(pair[0], decode(pair[1]));
            } else if (!option.isEmpty()) {
                throw new CannotStart(
                        "The database URL takes only the options sslmode, sslrootcert, pgbouncer, user and password.");
            }
        }
        String sslMode = options.getOrDefault("sslmode", "prefer");
        if (!SSL_MODES.contains(sslMode)) {
            throw new CannotStart("The database URL's sslmode must be one of " + String.join(", ", SSL_MODES) + ".");
        }
        String user = options.getOrDefault("user", part(parts, "user").orElse(System.getProperty("user.name")));
        return new DatabaseUrl(
                parts.group("host"),
                part(parts, "port").map(Integer::parseInt).orElse(5432),
                part(parts, "database").orElse(user),
                user,
                options.getOrDefault("password", part(parts, "password").orElse("")),
                sslMode,
                Optional.ofNullable(options.get("sslrootcert")).filter(file -> !file.equals("system")),
                Boolean.parseBoolean(options.get("pgbouncer")));
    }

    private static Optional<String> part(Matcher parts, String name) {
        return Optional.ofNullable(parts.group(name))
                .filter(text -> !text.isEmpty())
                .map(DatabaseUrl::decode);
    }

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException e) {
            throw new CannotStart("The database URL has a % that starts no escape; write it as %25.");
        }
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    private boolean verifies() {
        return sslMode.startsWith("verify");
    }

    private String jdbcUrl() {
        String trust = sslRootCert
                .map(file -> "&sslrootcert=" + encode(file))
                .orElse(verifies() ? "&sslfactory=org.postgresql.ssl.DefaultJavaSSLFactory" : "");
        return "jdbc:postgresql://%s:%d/%s?connectTimeout=5&loginTimeout=10&prepareThreshold=0&sslmode=%s%s"
                .formatted(host, port, encode(database), sslMode, trust);
    }

    /** A blocking connection, for checks and tools. */
    public Connection connect() throws SQLException {
        Properties login = new Properties();
        login.setProperty("user", user);
        login.setProperty("password", password);
        return Objects.requireNonNull(new org.postgresql.Driver().connect(jdbcUrl(), login));
    }

    /** The Quarkus settings that point both the reactive client and Flyway here. */
    public Map<String, String> quarkusSettings() {
        Map<String, String> settings = new HashMap<>();
        settings.put("username", user);
        settings.put("password", password);
        settings.put("jdbc.url", jdbcUrl());
        settings.put("reactive.url", "postgresql://%s:%d/%s".formatted(host, port, encode(database)));
        settings.put("reactive.postgresql.ssl-mode", sslMode);
        // A transaction pooler may hand each statement to another session, which has not prepared it.
        settings.put("reactive.cache-prepared-statements", String.valueOf(!pooled));
        settings.put("reactive.postgresql.use-layer7-proxy", String.valueOf(pooled));
        settings.put("reactive.trust-all", String.valueOf(!verifies()));
        settings.put("reactive.hostname-verification-algorithm", sslMode.equals("verify-full") ? "HTTPS" : "NONE");
        sslRootCert.filter(file -> verifies()).ifPresent(file -> {
            settings.put("reactive.trust-certificate-pem", "true");
            settings.put("reactive.trust-certificate-pem.certs", file);
        });
        return settings.entrySet().stream()
                .collect(Collectors.toMap(entry -> "quarkus.datasource." + entry.getKey(), Map.Entry::getValue));
    }

    /** Without the password. */
    @Override
    public String toString() {
        return host + ":" + port + "/" + database;
    }
}
