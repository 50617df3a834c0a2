package dev.wotdir.announce;

import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import dev.wotdir.directory.Caller;
import dev.wotdir.source.Sources;
import dev.wotdir.td.Json;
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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import javax.jmdns.JmDNS;
import javax.jmdns.ServiceEvent;
import javax.jmdns.ServiceInfo;
import javax.jmdns.ServiceListener;
import org.jboss.logging.Logger;

/** Announces the directory by multicast DNS, and turns the Things that announce themselves into sources. */
@Singleton
@Unremovable
public class DnsSd {
    private static final Logger LOG = Logger.getLogger(DnsSd.class);
    private static final String WOT = "_wot._tcp.local.";
    private static final String WEB_THING = "_webthing._tcp.local.";

    private final Sources sources;
    private final List<JmDNS> responders = new CopyOnWriteArrayList<>();

    DnsSd(Sources sources) {
        this.sources = sources;
    }

    /** Joins the network of the server's address, or every IPv4 network if it listens on all. */
    public void start(URI server, boolean announce, boolean browse) {
        String name = "wotdir-" + UUID.randomUUID().toString().substring(0, 8);
        try {
            for (InetAddress address : addresses(InetAddress.getByName(server.getHost()))) {
                JmDNS responder = JmDNS.create(address, name);
                responders.add(responder);
                if (browse) {
                    List.of(WOT, WEB_THING).forEach(type -> responder.addServiceListener(type, new Finder(name)));
                }
                if (announce) {
                    Map<String, String> text =
                            Map.of("td", "/.well-known/wot", "type", "Directory", "scheme", server.getScheme());
                    responder.registerService(ServiceInfo.create(WOT, name, "directory", server.getPort(), 0, 0, text));
                }
            }
        } catch (IOException e) {
            throw new CannotStart("DNS-SD cannot be started: " + e.getMessage() + ".", e);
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

    void stop(@Observes ShutdownEvent shutdown) throws IOException {
        for (JmDNS responder : responders) {
            responder.close();
        }
    }

    private final class Finder implements ServiceListener {
        private final String ownName;

        Finder(String ownName) {
            this.ownName = ownName;
        }

        @Override
        public void serviceAdded(ServiceEvent event) {
            event.getDNS().requestServiceInfo(event.getType(), event.getName(), true);
        }

        /** A source stays when its service goes, as for any source that is down. */
        @Override
        public void serviceRemoved(ServiceEvent event) {}

        @Override
        public void serviceResolved(ServiceEvent event) {
            ServiceInfo service = event.getInfo();
            if (service.getName().equals(ownName) || service.getInet4Addresses().length == 0) {
                return;
            }
            Function<String, Optional<String>> text = key -> Optional.ofNullable(service.getPropertyString(key));
            String scheme = text.apply("scheme").orElse(text.apply("tls").isPresent() ? "https" : "http");
            String path =
                    text.apply("td").or(() -> text.apply("path")).orElse("/").replaceFirst("^/*", "/");
            String url =
                    scheme + "://" + service.getInet4Addresses()[0].getHostAddress() + ":" + service.getPort() + path;
            Uni.createFrom()
                    .deferred(
                            () -> sources.create(Caller.anyone(), Json.object().put("url", url)))
                    .subscribe()
                    .with(added -> {}, failure -> {
                        if (!(failure instanceof Refusal refusal && refusal.reason() == Refusal.Reason.CONFLICT)) {
                            LOG.infof("An announced Thing is not harvested: %s", failure.getMessage());
                        }
                    });
        }
    }
}
