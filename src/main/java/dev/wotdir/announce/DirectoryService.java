package dev.wotdir.announce;

import java.net.URI;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import javax.jmdns.impl.DNSRecord;
import javax.jmdns.impl.HostInfo;
import javax.jmdns.impl.ServiceInfoImpl;
import javax.jmdns.impl.constants.DNSRecordClass;
import org.jspecify.annotations.Nullable;

/** The directory as a service of DNS-SD. JmDNS by itself could name no other host than this machine, such as a proxy. */
final class DirectoryService extends ServiceInfoImpl {
    private final Optional<String> otherHost;

    private DirectoryService(String type, String name, URI base, Optional<String> otherHost) {
        super(
                type,
                name,
                "directory",
                base.getPort() >= 0 ? base.getPort() : base.getScheme().equals("https") ? 443 : 80,
                0,
                0,
                false,
                Map.of(
                        "td",
                        base.getRawPath().replaceFirst("/*$", "") + "/.well-known/wot",
                        "type",
                        "Directory",
                        "scheme",
                        base.getScheme()));
        this.otherHost = otherHost;
    }

    /** Under the base URL if there is one, and else where the server listens. */
    static DirectoryService byHttp(String name, URI server, Optional<URI> base) {
        return new DirectoryService(
                DnsSd.WOT_TCP,
                name,
                base.orElse(server),
                base.map(URI::getHost).filter(host -> !host.equals(server.getHost())));
    }

    /** No proxy for HTTP carries CoAP, so this is always where the server listens. */
    static DirectoryService byCoap(String name, int port) {
        return new DirectoryService(DnsSd.WOT_UDP, name, URI.create("coap://localhost:" + port), Optional.empty());
    }

    @Override
    public Collection<DNSRecord> answers(
            DNSRecordClass recordClass, boolean unique, int ttl, HostInfo localHost, @Nullable String subtype) {
        return super.answers(recordClass, unique, ttl, localHost, subtype).stream()
                .map(record -> record instanceof DNSRecord.Service && otherHost.isPresent()
                        ? new DNSRecord.Service(
                                getQualifiedName(),
                                DNSRecordClass.CLASS_IN,
                                unique,
                                ttl,
                                0,
                                0,
                                getPort(),
                                otherHost.get() + ".")
                        : record)
                .toList();
    }

    /** JmDNS takes the echo of a record with another host for a rival's, and would start again and again. */
    @Override
    public boolean revertState() {
        return otherHost.isEmpty() && super.revertState();
    }
}
