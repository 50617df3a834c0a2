package dev.wotdir.outbound;

import dev.wotdir.Refusal;
import dev.wotdir.td.References;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Map;
import java.util.Optional;

/** A request to another server. */
public record Call(HttpMethod method, URI url, Map<String, String> headers, Optional<Buffer> body) {
    private static final int LONGEST_URL = 2000;

    public static Call get(URI url, Map<String, String> headers) {
        return new Call(HttpMethod.GET, url, headers, Optional.empty());
    }

    public static Call post(URI url, Map<String, String> headers, byte[] body) {
        return new Call(HttpMethod.POST, url, headers, Optional.of(Buffer.buffer(body)));
    }

    /** Reads an address that a caller gave. */
    public static URI url(String text) {
        try {
            URI url = new URI(new URI(text).toASCIIString());
            if (String.valueOf(url.getScheme()).matches("(?i)https?")
                    && url.getHost() != null
                    && url.getUserInfo() == null
                    && url.getPort() <= 0xFFFF
                    && url.toString().length() <= LONGEST_URL) {
                return url;
            }
        } catch (URISyntaxException e) {
            // Refused below, like any other text that is no such address.
        }
        throw Refusal.invalid("The address must be an http or https URL of at most " + LONGEST_URL
                + " characters, without a user or password.");
    }

    boolean isSecure() {
        return url.getScheme().equalsIgnoreCase("https");
    }

    int port() {
        return url.getPort() >= 0 ? url.getPort() : isSecure() ? 443 : 80;
    }

    /** The call that a redirect asks for. Only 303 turns it into a GET. */
    Call redirected(int status, String location) {
        URI next = url(References.resolve(url.toString(), location));
        return status == 303 ? get(next, headers) : new Call(method, next, headers, body);
    }
}
