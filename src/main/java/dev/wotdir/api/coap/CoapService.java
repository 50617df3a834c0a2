package dev.wotdir.api.coap;

import dev.wotdir.CannotStart;
import dev.wotdir.Settings;
import dev.wotdir.access.Caller;
import dev.wotdir.access.token.Tokens;
import dev.wotdir.memory.MemoryBudget;
import dev.wotdir.runtime.Daemons;
import dev.wotdir.runtime.Serving;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.californium.core.CoapServer;
import org.eclipse.californium.core.config.CoapConfig;
import org.eclipse.californium.core.network.CoapEndpoint;
import org.eclipse.californium.core.network.InMemoryMessageExchangeStore;
import org.eclipse.californium.core.network.RandomTokenGenerator;
import org.eclipse.californium.elements.Connector;
import org.eclipse.californium.elements.config.Configuration;
import org.eclipse.californium.elements.config.SystemConfig;
import org.eclipse.californium.elements.config.UdpConfig;
import org.eclipse.californium.elements.util.ExecutorsUtil;
import org.eclipse.californium.scandium.DTLSConnector;
import org.eclipse.californium.scandium.config.DtlsConfig;
import org.eclipse.californium.scandium.config.DtlsConnectorConfig;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Runs the CoAP server, if a port is set. With pre-shared keys it also speaks DTLS, on the next port. */
@Singleton
class CoapService {
    private static final int MAX_PEERS = 1000;
    private static final int MAX_QUEUED_DATAGRAMS = 500;
    private static final int BYTES_PER_SESSION = 4 << 10;

    private @Nullable CoapServer server;

    void start(
            @Observes Serving serving,
            Settings settings,
            CoapRoutes routes,
            Observations observations,
            Tokens tokens,
            MemoryBudget memory,
            @ConfigProperty(name = "quarkus.http.host") String host) {
        if (settings.coapPort().isEmpty()) {
            return;
        }
        int port = settings.coapPort().get();
        // The exchange table and the DTLS session table each get a sixteenth of the budget, permanently.
        long tableBytes = Math.min(memory.limit() / 16, 256 << 20);
        Configuration configuration = configuration(settings, (int) (tableBytes / BYTES_PER_SESSION));
        Optional<PreSharedKeys> keys = settings.coapKeys().map(PreSharedKeys::read);
        CoapServer started = new CoapServer(configuration);
        ScheduledExecutorService handlers = ExecutorsUtil.newScheduledThreadPool(2, Daemons.named("wotdir-coap"));
        started.setExecutors(handlers, ExecutorsUtil.newDefaultSecondaryScheduler("wotdir-coap-timer"), false);
        BlockTransfers blocks = new BlockTransfers(
                memory, Math.toIntExact(settings.maxBodySize().asLongValue()));
        Map<String, Caller> callers = keys.map(PreSharedKeys::callers).orElse(Map.of());
        var dispatcher = new CoapDispatcher(routes, callers, tokens.anonymous(), memory, blocks, new EchoVerifier());
        started.setMessageDeliverer(observations.deliverer(dispatcher, configuration));

        List<Connector> connectors = new ArrayList<>();
        connectors.add(new BackpressureConnector(new InetSocketAddress(host, port), configuration, handlers));
        keys.ifPresent(known -> connectors.add(new DTLSConnector(DtlsConnectorConfig.builder(configuration)
                .setAddress(new InetSocketAddress(host, port + 1))
                .setAdvancedPskStore(known.store())
                .build())));
        memory.setAside(tableBytes * connectors.size());
        connectors.forEach(
                connector -> started.addEndpoint(endpoint(connector, configuration, tableBytes / connectors.size())));
        server = started;
        try {
            started.start();
        } catch (IllegalStateException noEndpoint) {
            // Reported below, together with the case that only one endpoint failed.
        }
        if (!started.getEndpoints().stream().allMatch(endpoint -> endpoint.isStarted())) {
            throw new CannotStart("Cannot listen for CoAP on UDP port " + port
                    + (keys.isPresent() ? " and the next" : "") + " of " + host + ".");
        }
    }

    void stop(@Observes ShutdownEvent shutdown) {
        Optional.ofNullable(server).ifPresent(CoapServer::destroy);
    }

    private static CoapEndpoint endpoint(Connector connector, Configuration configuration, long exchangeBytes) {
        RandomTokenGenerator tokens = new RandomTokenGenerator(configuration);
        InMemoryMessageExchangeStore exchanges = new InMemoryMessageExchangeStore(configuration, tokens);
        exchanges.setDeduplicator(new RecentMessages((int) (exchangeBytes / RecentMessages.BYTES_PER_EXCHANGE)));
        return CoapEndpoint.builder()
                .setConfiguration(configuration)
                .setConnector(connector)
                .setTokenGenerator(tokens)
                .setMessageExchangeStore(exchanges)
                .build();
    }

    private static Configuration configuration(Settings settings, int sessions) {
        return new Configuration(
                        CoapConfig.DEFINITIONS, UdpConfig.DEFINITIONS, DtlsConfig.DEFINITIONS, SystemConfig.DEFINITIONS)
                .set(CoapConfig.MAX_RESOURCE_BODY_SIZE, 0) // leaves the blocks to BlockTransfers
                .set(UdpConfig.UDP_CONNECTOR_OUT_CAPACITY, MAX_QUEUED_DATAGRAMS)
                .set(DtlsConfig.DTLS_MAX_PENDING_INBOUND_JOBS, MAX_QUEUED_DATAGRAMS)
                .set(DtlsConfig.DTLS_MAX_CONNECTIONS, sessions)
                .set(DtlsConfig.DTLS_STALE_CONNECTION_THRESHOLD, 30, TimeUnit.SECONDS)
                .set(CoapConfig.MAX_ACTIVE_PEERS, MAX_PEERS)
                .set(CoapConfig.MAX_PEER_INACTIVITY_PERIOD, 10, TimeUnit.SECONDS)
                .set(CoapConfig.MAX_SERVER_OBSERVES, settings.maxStreams())
                .set(DtlsConfig.DTLS_ROLE, DtlsConfig.DtlsRole.SERVER_ONLY)
                .set(DtlsConfig.DTLS_USE_HELLO_VERIFY_REQUEST_FOR_PSK, true);
    }
}
