package dev.wotdir.api.coap;

import dev.wotdir.CannotStart;
import dev.wotdir.Serving;
import dev.wotdir.Settings;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.eclipse.californium.core.CoapServer;
import org.eclipse.californium.core.config.CoapConfig;
import org.eclipse.californium.core.network.CoapEndpoint;
import org.eclipse.californium.elements.config.Configuration;
import org.eclipse.californium.elements.config.SystemConfig;
import org.eclipse.californium.elements.config.UdpConfig;
import org.eclipse.californium.scandium.DTLSConnector;
import org.eclipse.californium.scandium.config.DtlsConfig;
import org.eclipse.californium.scandium.config.DtlsConnectorConfig;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Runs the CoAP server, if a port is set. With pre-shared keys it also speaks DTLS, on the next port. */
@Singleton
class CoapService {
    /** Each transfer that is under way holds a whole body. */
    private static final int MOST_PEERS = 1000;

    private @Nullable CoapServer server;

    void start(
            @Observes Serving serving,
            Settings settings,
            Routes routes,
            Observations observations,
            @ConfigProperty(name = "quarkus.http.host") String host) {
        if (settings.coapPort().isEmpty()) {
            return;
        }
        int port = settings.coapPort().get();
        Configuration configuration = configuration(settings);
        Optional<PreSharedKeys> keys = settings.coapKeys().map(PreSharedKeys::read);
        CoapServer started = new CoapServer(configuration);
        started.setMessageDeliverer(observations.deliverer(
                new Answering(routes, keys.map(PreSharedKeys::callers).orElse(Map.of())), configuration));
        started.addEndpoint(CoapEndpoint.builder()
                .setConfiguration(configuration)
                .setInetSocketAddress(new InetSocketAddress(host, port))
                .build());
        keys.ifPresent(known -> started.addEndpoint(CoapEndpoint.builder()
                .setConfiguration(configuration)
                .setConnector(new DTLSConnector(DtlsConnectorConfig.builder(configuration)
                        .setAddress(new InetSocketAddress(host, port + 1))
                        .setAdvancedPskStore(known.store())
                        .build()))
                .build()));
        server = started;
        try {
            started.start();
        } catch (IllegalStateException noEndpoint) {
            // Reported below, as when only one has failed.
        }
        if (!started.getEndpoints().stream().allMatch(endpoint -> endpoint.isStarted())) {
            throw new CannotStart("Cannot listen for CoAP on UDP port " + port
                    + (keys.isPresent() ? " and the next" : "") + " of " + host + ".");
        }
    }

    void stop(@Observes ShutdownEvent shutdown) {
        Optional.ofNullable(server).ifPresent(CoapServer::destroy);
    }

    private static Configuration configuration(Settings settings) {
        return new Configuration(
                        CoapConfig.DEFINITIONS, UdpConfig.DEFINITIONS, DtlsConfig.DEFINITIONS, SystemConfig.DEFINITIONS)
                .set(
                        CoapConfig.MAX_RESOURCE_BODY_SIZE,
                        Math.toIntExact(settings.maxBodySize().asLongValue()))
                .set(CoapConfig.PREFERRED_BLOCK_SIZE, 1024)
                .set(CoapConfig.MAX_ACTIVE_PEERS, MOST_PEERS)
                .set(CoapConfig.MAX_PEER_INACTIVITY_PERIOD, 10, TimeUnit.SECONDS)
                .set(CoapConfig.BLOCKWISE_STATUS_LIFETIME, 60, TimeUnit.SECONDS)
                .set(CoapConfig.MAX_SERVER_OBSERVES, settings.maxStreams())
                .set(DtlsConfig.DTLS_ROLE, DtlsConfig.DtlsRole.SERVER_ONLY)
                .set(DtlsConfig.DTLS_USE_HELLO_VERIFY_REQUEST_FOR_PSK, true);
    }
}
