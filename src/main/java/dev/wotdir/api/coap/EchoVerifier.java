package dev.wotdir.api.coap;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.wotdir.bytes.Sha256;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.UUID;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;
import org.eclipse.californium.core.coap.option.StandardOptionRegistry;

/**
 * Verifies a sender's address with the Echo option (RFC 9175) before a large response is sent there. Otherwise a forged
 * sender address could make the directory flood someone else.
 */
final class EchoVerifier {
    /** The size that RFC 9175 considers safe to send unverified, minus room for the header and options. */
    static final int SMALL = 100;

    private final String secret = UUID.randomUUID().toString();
    private final Cache<InetSocketAddress, Boolean> verified =
            Caffeine.newBuilder().maximumSize(10_000).build();

    /** A DTLS handshake also verifies an address, and the loopback address cannot be forged from outside. */
    boolean isVerified(Request request) {
        InetSocketAddress peer = request.getSourceContext().getPeerAddress();
        if (request.getOptions().getOthers().stream()
                .anyMatch(option -> option.getNumber() == StandardOptionRegistry.ECHO.getNumber()
                        && MessageDigest.isEqual(option.getValue(), challengeFor(peer)))) {
            verified.put(peer, true);
        }
        return request.getSourceContext().getPeerIdentity() != null
                || peer.getAddress().getHostAddress().matches("127\\.0\\.0\\.1|(0:){7}1")
                || verified.getIfPresent(peer) != null;
    }

    Response challenge(Request request) {
        Response response = new Response(ResponseCode.UNAUTHORIZED);
        response.getOptions()
                .addOtherOption(StandardOptionRegistry.ECHO.create(
                        challengeFor(request.getSourceContext().getPeerAddress())));
        return response;
    }

    private byte[] challengeFor(InetSocketAddress peer) {
        return HexFormat.of().parseHex(Sha256.hex(secret + peer), 0, 16);
    }
}
