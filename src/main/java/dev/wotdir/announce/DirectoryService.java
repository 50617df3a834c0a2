package dev.wotdir.announce;

import dev.wotdir.outbound.Call;
import java.net.URI;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import javax.jmdns.impl.DNSRecord;
import javax.jmdns.impl.HostInfo;
import javax.jmdns.impl.ServiceInfoImpl;
import javax.jmdns.impl.constants.DNSRecordClass;
import org.jspecify.annotations.Nullable;

/** The directory's DNS-SD service record. JmDNS alone can announce only this machine as the host, never a proxy. */
final class DirectoryService extends ServiceInfoImpl {
    private final Optional<String> otherHost;

    private DirectoryService(String type, String name, URI base, Optional<String> otherHost) {
        super(type, name, "directory", Call.portOf(base), 0, 0, false, texts(base));
        this.otherHost = otherHost;
    }

    /** Announces the base URL if there is one, and otherwise the address that the server listens on. */
    private static Map<String, String> texts(URI base) {
        String td = base.getRawPath().replaceFirst("/*$", "") + "/.well-known/wot";
        return Map.of("td", td, "type", "Directory", "scheme", base.getScheme());
    }

    static DirectoryService byHttp(String name, URI server, Optional<URI> base) {
        Optional<String> otherHost = base.map(URI::getHost).filter(host -> !host.equals(server.getHost()));
        return new DirectoryService(DnsSd.WOT_TCP, name, base.orElse(server), otherHost);
    }

    /** An HTTP proxy does not forward CoAP, so this always announces the server's own address. */
    static DirectoryService byCoap(String name, int port) {
        return new DirectoryService(DnsSd.WOT_UDP, name, URI.create("coap://localhost:" + port), Optional.empty());
    }

    @Override
    public Collection<DNSRecord> answers(
            DNSRecordClass recordClass, boolean unique, int ttl, HostInfo localHost, @Nullable String subtype) {
        return super.answers(recordClass, unique, ttl, localHost, subtype).stream()
                .map(record -> record instanceof DNSRecord.Service
                        ? onOtherHost(unique, ttl).orElse(record)
                        : record)
                .toList();
    }

    private Optional<DNSRecord> onOtherHost(boolean unique, int ttl) {
        DNSRecordClass in = DNSRecordClass.CLASS_IN;
        return otherHost.map(
                host -> new DNSRecord.Service(getQualifiedName(), in, unique, ttl, 0, 0, getPort(), host + "."));
    }

    /** JmDNS mistakes the echo of our own record with another host for a name conflict, and would restart for ever. */
    @Override
    public boolean revertState() {
        return otherHost.isEmpty() && super.revertState();
    }
}
