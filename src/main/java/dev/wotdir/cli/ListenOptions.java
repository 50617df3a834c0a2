package dev.wotdir.cli;

import dev.wotdir.CannotStart;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flags of {@code serve} that say where and how it listens. */
@RegisterForReflection
@Command
final class ListenOptions {
    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            defaultValue = "127.0.0.1",
            description = "The address to listen on (default: 127.0.0.1).")
    String host;

    @Option(
            names = "--port",
            paramLabel = "PORT",
            defaultValue = "8080",
            description = "The port to listen on, or 0 for any (default: 8080).")
    int port;

    @Option(
            names = "--base-url",
            paramLabel = "URL",
            description = "The address that clients use, if a proxy is in between.")
    Optional<URI> baseUrl;

    @Option(
            names = "--tls-cert",
            paramLabel = "FILE",
            description = "Serves HTTPS with this PEM certificate chain, and reloads it when it changes.")
    Optional<Path> certificate;

    @Option(names = "--tls-key", paramLabel = "FILE", description = "The PEM key of that certificate.")
    Optional<Path> key;

    @Option(
            names = "--trusted-proxies",
            paramLabel = "CIDR,...",
            description = "Believes X-Forwarded-* headers from these addresses.")
    Optional<String> proxies;

    @Option(names = "--auth-issuer", paramLabel = "URL", description = "Requires bearer tokens from this issuer.")
    Optional<String> issuer;

    @Option(names = "--allow-anonymous", description = "Listens beyond loopback although authentication is off.")
    boolean allowAnonymous;

    /** Checks the flags before any database is created, and returns them as configuration properties. */
    Map<String, String> settings() {
        requireFreePort();
        Map<String, String> settings = new HashMap<>();
        settings.put("quarkus.http.host", host);
        settings.put("quarkus.http.port", Integer.toString(port));
        settings.put("wotdir.allow-anonymous", Boolean.toString(allowAnonymous));
        settings.put(LambdaAccessCheck.CHECKED_BY_SERVE, "true");
        issuer.ifPresent(url -> settings.put("wotdir.auth-issuer", url));
        baseUrl.map(ListenOptions::checked)
                .ifPresent(url -> settings.putAll(Map.of(
                        "wotdir.base-url", url, "quarkus.smallrye-openapi.servers", url.replaceFirst("/+$", ""))));
        proxies.ifPresent(list -> settings.putAll(Map.of(
                "quarkus.http.proxy.proxy-address-forwarding", "true",
                "quarkus.http.proxy.allow-x-forwarded", "true",
                "quarkus.http.proxy.enable-forwarded-host", "true",
                "quarkus.http.proxy.trusted-proxies", list)));
        if (certificate.isPresent() || key.isPresent()) {
            settings.put("quarkus.http.ssl.certificate.files", readable(certificate));
            settings.put("quarkus.http.ssl.certificate.key-files", readable(key));
            settings.put("quarkus.http.ssl-port", Integer.toString(port));
            settings.put("quarkus.http.insecure-requests", "disabled");
        }
        return settings;
    }

    private static String checked(URI url) {
        if (!String.valueOf(url.getScheme()).matches("https?")
                || url.getRawAuthority() == null
                || url.getRawQuery() != null
                || url.getRawFragment() != null) {
            throw new CannotStart("The base URL must look like https://directory.example or end in a path.");
        }
        return url.toString();
    }

    private static String readable(Optional<Path> given) {
        Path file = given.orElseThrow(() -> new CannotStart("--tls-cert and --tls-key go together."));
        if (!Files.isReadable(file)) {
            throw new CannotStart("The file " + file + " cannot be read.");
        }
        return file.toAbsolutePath().toString();
    }

    private void requireFreePort() {
        try (ServerSocket socket = new ServerSocket()) {
            InetAddress address = InetAddress.getByName(host);
            if (!address.isLoopbackAddress() && issuer.isEmpty() && !allowAnonymous) {
                throw new CannotStart("Anyone who reaches " + host
                        + " could change every Thing; set WOTDIR_AUTH_ISSUER, or add --allow-anonymous.");
            }
            socket.bind(new InetSocketAddress(address, port));
        } catch (UnknownHostException e) {
            throw new CannotStart("The host " + host + " is unknown.", e);
        } catch (IOException | IllegalArgumentException e) {
            throw new CannotStart("Cannot listen on port " + port + " of " + host + ": " + e.getMessage() + ".", e);
        }
    }
}
