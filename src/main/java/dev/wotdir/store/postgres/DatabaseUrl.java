package dev.wotdir.store.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wotdir.CannotStart;
import dev.wotdir.Settings;
import dev.wotdir.uri.Percent;
import java.net.URLDecoder;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A {@code postgresql://user:password@host:port,host:port/database?sslmode=…} address, as {@code psql} takes it.
 *
 * @param options the query parameters, except for the user and the password
 */
public record DatabaseUrl(
        List<Host> hosts, String database, String user, String password, Map<String, String> options) {
    /** An IPv6 address has its brackets. */
    public record Host(String name, int port) {
        @Override
        public String toString() {
            return name + ":" + port;
        }
    }

    private static final List<String> OPTIONS = List.of(
            "sslmode",
            "sslrootcert",
            "target_session_attrs",
            "connect_timeout",
            "schema",
            "pgbouncer",
            "user",
            "password");
    private static final List<String> SSL_MODES =
            List.of("disable", "allow", "prefer", "require", "verify-ca", "verify-full");
    private static final Pattern HOST = Pattern.compile("(\\[[\\p{XDigit}:.]+]|[\\w.-]+)(?::(\\d{1,5}))?");

    /** More lenient than {@code java.net.URI}: hosts may have underscores, and passwords a plain {@code @} or slash. */
    private static final Pattern URL = Pattern.compile("postgres(?:ql)?://(?:(?<user>[^:@/]*)(?::(?<password>.*))?@)?"
            + "(?<hosts>" + HOST + "(?:," + HOST + ")*)(?:/(?<database>[^?]*))?(?:\\?(?<query>.*))?");

    public static DatabaseUrl of(Settings settings) {
        return parse(settings.databaseUrl().orElseThrow(() -> new CannotStart("WOTDIR_DATABASE_URL is not set.")));
    }

    /** The messages never repeat the URL, which holds a password. */
    public static DatabaseUrl parse(String url) {
        Matcher parts = URL.matcher(url.strip());
        if (!parts.matches()) {
            throw new CannotStart("The database URL must look like postgresql://user:password@host:port/database.");
        }
        Map<String, String> options = options(Objects.requireNonNullElse(parts.group("query"), ""));
        String user = Optional.ofNullable(options.remove("user"))
                .or(() -> part(parts, "user"))
                .orElse(System.getProperty("user.name"));
        String password = Optional.ofNullable(options.remove("password"))
                .or(() -> part(parts, "password"))
                .orElse("");
        List<Host> hosts = HOST.matcher(parts.group("hosts"))
                .results()
                .map(host -> new Host(host.group(1), host.group(2) == null ? 5432 : Integer.parseInt(host.group(2))))
                .toList();
        return new DatabaseUrl(hosts, part(parts, "database").orElse(user), user, password, Map.copyOf(options));
    }

    private static Map<String, String> options(String query) {
        Map<String, String> options = new HashMap<>();
        for (String option : query.split("&", -1)) {
            String[] pair = option.split("=", 2);
            if (pair.length == 2 && OPTIONS.contains(pair[0])) {
                options.put(pair[0], decode(pair[1]));
            } else if (!option.isEmpty()) {
                throw new CannotStart("The database URL takes only the options " + String.join(", ", OPTIONS) + ".");
            }
        }
        List<String> targets =
                Stream.of(SessionTarget.values()).map(SessionTarget::label).toList();
        require(options, "sslmode", String.join("|", SSL_MODES), "one of " + String.join(", ", SSL_MODES));
        require(options, "target_session_attrs", String.join("|", targets), "one of " + String.join(", ", targets));
        require(options, "connect_timeout", "[1-9]\\d{0,3}", "a number of seconds from 1 to 9999");
        require(options, "schema", "[a-z_][a-z0-9_]{0,62}", "a name of lower-case letters, digits and _");
        return options;
    }

    private static void require(Map<String, String> options, String name, String regex, String rule) {
        if (options.containsKey(name) && !options.get(name).matches(regex)) {
            throw new CannotStart("The database URL's " + name + " must be " + rule + ".");
        }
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

    public DatabaseUrl with(String option, String value) {
        Map<String, String> changed = new HashMap<>(options);
        changed.put(option, value);
        return new DatabaseUrl(hosts, database, user, password, Map.copyOf(changed));
    }

    public String sslMode() {
        return options.getOrDefault("sslmode", "prefer");
    }

    public boolean verifies() {
        return sslMode().startsWith("verify");
    }

    public Optional<String> sslRootCert() {
        return Optional.ofNullable(options.get("sslrootcert")).filter(file -> !file.equals("system"));
    }

    public SessionTarget target() {
        String name = options.getOrDefault("target_session_attrs", "any");
        return SessionTarget.valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    /** The timeout for each host, including the login. */
    public Duration connectTimeout() {
        return Duration.ofSeconds(
                Long.parseLong(options.getOrDefault("connect_timeout", hosts.size() == 1 ? "10" : "5")));
    }

    public Optional<String> schema() {
        return Optional.ofNullable(options.get("schema"));
    }

    /** Whether a pooler may hand each statement to another session. */
    public boolean pooled() {
        return Boolean.parseBoolean(options.get("pgbouncer"));
    }

    private String jdbcUrl() {
        long seconds = connectTimeout().toSeconds();
        String trust = sslRootCert()
                .map(file -> "&sslrootcert=" + Percent.encodeWithColons(file))
                .orElse(verifies() ? "&sslfactory=org.postgresql.ssl.DefaultJavaSSLFactory" : "");
        // The socket timeout lets the driver move on from an unresponsive host. It is removed after the login.
        return "jdbc:postgresql://%s/%s?connectTimeout=%d&socketTimeout=%3$d&prepareThreshold=0&hostRecheckSeconds=0&targetServerType=%s&sslmode=%s%s%s"
                .formatted(
                        hostList(),
                        Percent.encodeWithColons(database),
                        seconds,
                        target().jdbcName,
                        sslMode(),
                        trust,
                        schema().map("&currentSchema="::concat).orElse(""));
    }

    /** A blocking connection, whose statements may take any time. */
    public Connection connect() throws SQLException {
        Properties login = new Properties();
        login.setProperty("user", user);
        login.setProperty("password", password);
        Connection connection = Objects.requireNonNull(new org.postgresql.Driver().connect(jdbcUrl(), login));
        connection.setNetworkTimeout(Runnable::run, 0);
        return connection;
    }

    /** The whole URL, with the password. */
    public String text() {
        String query = options.entrySet().stream()
                .map(option -> option.getKey() + "=" + Percent.encodeWithColons(option.getValue()))
                .sorted()
                .collect(Collectors.joining("&"));
        return "postgresql://%s:%s@%s/%s?%s"
                .formatted(
                        Percent.encodeWithColons(user),
                        Percent.encodeWithColons(password),
                        hostList(),
                        Percent.encodeWithColons(database),
                        query);
    }

    private String hostList() {
        return hosts.stream().map(Host::toString).collect(Collectors.joining(","));
    }

    /** Without the password. */
    @Override
    public String toString() {
        return hostList() + "/" + database;
    }
}
