package dev.wotdir.outbound;

import dev.wotdir.Refusal;
import dev.wotdir.uri.References;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** A request to another server. */
public record Call(
        HttpMethod method, URI url, Map<String, String> headers, Optional<Buffer> body, boolean followsRedirects) {
    public static final String AUTHORIZATION = "Authorization";

    private static final int MAX_URL_LENGTH = 2000;

    public static Call get(URI url, Map<String, String> headers) {
        return new Call(HttpMethod.GET, url, headers, Optional.empty(), true);
    }

    public static Call post(URI url, Map<String, String> headers, byte[] body) {
        return new Call(HttpMethod.POST, url, headers, Optional.of(Buffer.buffer(body)), true);
    }

    /** The same call, except that a redirect is returned and not followed. */
    public Call withoutRedirects() {
        return new Call(method, url, headers, body, false);
    }

    /** Reads an address that a caller gave. */
    public static URI url(String text) {
        return url(text, "https?", "an http or https");
    }

    /** The same for a GET, which may also go by CoAP. */
    public static URI readableUrl(String text) {
        return url(text, "https?|coap", "an http, https or coap");
    }

    private static URI url(String text, String schemes, String named) {
        try {
            URI url = new URI(new URI(text).toASCIIString());
            if (String.valueOf(url.getScheme()).matches("(?i)" + schemes)
                    && url.getHost() != null
                    && url.getUserInfo() == null
                    && url.getPort() <= 0xFFFF
                    && url.toString().length() <= MAX_URL_LENGTH) {
                return url;
            }
        } catch (URISyntaxException e) {
            // Refused below, like any other invalid address.
        }
        throw Refusal.invalid("The address must be " + named + " URL of at most " + MAX_URL_LENGTH
                + " characters, without a user or password.");
    }

    boolean isSecure() {
        return url.getScheme().equalsIgnoreCase("https");
    }

    boolean isCoap() {
        return url.getScheme().equalsIgnoreCase("coap");
    }

    /** The URL's port, or the default of its scheme. */
    public static int portOf(URI url) {
        String scheme = url.getScheme().toLowerCase(Locale.ROOT);
        return url.getPort() >= 0 ? url.getPort() : scheme.equals("coap") ? 5683 : scheme.equals("https") ? 443 : 80;
    }

    /** Whether two addresses have the same scheme, host and port. */
    public static boolean haveSameOrigin(URI one, URI other) {
        return one.getScheme().equalsIgnoreCase(other.getScheme())
                && one.getHost().equalsIgnoreCase(other.getHost())
                && portOf(one) == portOf(other);
    }

    /** An address as it may be shown or stored in a TD: without its query, which may hold a secret. */
    public static String withoutQuery(URI url) {
        return url.toString().replaceFirst("[?#].*", "");
    }

    /** The call that a redirect asks for. Only 303 turns it into a GET, and credentials stay within their origin. */
    Call redirected(int status, String location) {
        URI next = url(References.resolve(url.toString(), location));
        Map<String, String> kept = new HashMap<>(headers);
        if (!haveSameOrigin(url, next)) {
            kept.remove(AUTHORIZATION);
        }
        return status == 303 ? get(next, kept) : new Call(method, next, kept, body, true);
    }

    /** Leaves out the headers and the query, which may hold secrets. */
    @Override
    public String toString() {
        return method + " " + withoutQuery(url);
    }
}
