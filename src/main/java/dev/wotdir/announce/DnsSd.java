package dev.wotdir.announce;

import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.Settings;
import dev.wotdir.runtime.RepeatingJobs;
import dev.wotdir.runtime.Unis;
import dev.wotdir.source.DiscoveredSources;
import dev.wotdir.store.read.IdentityReader;
import io.quarkus.arc.Unremovable;
import io.quarkus.runtime.ShutdownEvent;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.jmdns.JmDNS;
import javax.jmdns.impl.JmDNSImpl;
import org.jboss.logging.Logger;

/** Announces the directory by multicast DNS, and turns the Things that announce themselves into sources. */
@Singleton
@Unremovable
public class DnsSd {
    static final String WOT_TCP = "_wot._tcp.local.";
    static final String WOT_UDP = "_wot._udp.local.";

    private static final Logger LOG = Logger.getLogger(DnsSd.class);
    private static final Duration BROWSE_PAUSE = Duration.ofSeconds(1);

    private final DiscoveredSources sources;
    private final Settings settings;
    private final RepeatingJobs jobs;
    private final IdentityReader identity;
    private final List<JmDNS> responders = new CopyOnWriteArrayList<>();
    private final List<ServiceBrowser> browsers = new CopyOnWriteArrayList<>();

    /** The addresses last reported for each service. Only changes are reported, so a deleted source stays deleted. */
    private final Map<String, String> reported = new ConcurrentHashMap<>();

    private volatile String name = "";

    DnsSd(DiscoveredSources sources, IdentityReader identity, Settings settings, RepeatingJobs jobs) {
        this.identity = identity;
        this.sources = sources;
        this.settings = settings;
        this.jobs = jobs;
    }

    /** Joins the network of the server's address, or every IPv4 network if it listens on all. */
    public void start(URI server, boolean announce, boolean browse) {
        // The name is stable across restarts, so harvesters can follow an address change. JmDNS numbers the replicas.
        String id = identity.directoryId().await().indefinitely();
        name = "wotdir-" + id.substring("urn:uuid:".length()).substring(0, 8);
        try {
            for (InetAddress address : addresses(InetAddress.getByName(server.getHost()))) {
                JmDNSImpl responder = new JmDNSImpl(address, name);
                responders.add(responder);
                if (browse) {
                    browsers.add(new ServiceBrowser(responder));
                }
                if (announce) {
                    responder.registerService(DirectoryService.byHttp(name, server, settings.baseUrl()));
                }
                if (announce && settings.coapPort().isPresent()) {
                    responder.registerService(
                            DirectoryService.byCoap(name, settings.coapPort().get()));
                }
            }
        } catch (IOException e) {
            throw new CannotStart("DNS-SD cannot be started: " + e.getMessage() + ".", e);
        }
        if (browse) {
            jobs.repeat(BROWSE_PAUSE, this::reportChanges);
        }
    }

    private static List<InetAddress> addresses(InetAddress listening) throws IOException {
        return !listening.isAnyLocalAddress()
                ? List.of(listening)
                : NetworkInterface.networkInterfaces()
                        .flatMap(NetworkInterface::inetAddresses)
                        .filter(address -> address instanceof Inet4Address && !address.isLoopbackAddress())
                        .toList();
    }

    /** Reports new and moved services. When a service disappears its source stays, like any source that is down. */
    private Uni<Void> reportChanges() {
        Map<String, List<String>> found = new HashMap<>();
        browsers.forEach(browser -> browser.addresses()
                .forEach((service, urls) ->
                        found.computeIfAbsent(service, any -> new ArrayList<>()).addAll(urls)));
        found.keySet().removeIf(service -> service.startsWith(name));
        reported.keySet().retainAll(found.keySet());
        found.entrySet().removeIf(service -> service.getValue().toString().equals(reported.get(service.getKey())));
        return Unis.forEach(found.entrySet(), service -> report(service.getKey(), service.getValue()));
    }

    /** Uses the first address that may be contacted. If the database is unavailable, the next round tries again. */
    private Uni<Void> report(String service, List<String> urls) {
        Uni<Void> attempts = Uni.createFrom().deferred(() -> sources.found(service, urls.get(0)));
        for (String url : urls.subList(1, urls.size())) {
            attempts = attempts.onFailure(Refusal::isPermanent).recoverWithUni(() -> sources.found(service, url));
        }
        return attempts.onFailure(Refusal::isPermanent)
                .recoverWithUni(refusal -> {
                    if (((Refusal) refusal).reason() != Refusal.Reason.CONFLICT) { // another replica was first
                        LOG.infof("An announced Thing is not harvested: %s", refusal.getMessage());
                    }
                    return Uni.createFrom().voidItem();
                })
                .invoke(() -> reported.put(service, urls.toString()));
    }

    void stop(@Observes ShutdownEvent shutdown) throws IOException {
        for (JmDNS responder : responders) {
            responder.close();
        }
    }
}
