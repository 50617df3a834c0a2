package dev.wotdir.announce;

import java.net.InetAddress;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.jmdns.ServiceEvent;
import javax.jmdns.ServiceInfo;
import javax.jmdns.ServiceListener;
import javax.jmdns.impl.DNSRecord;
import javax.jmdns.impl.JmDNSImpl;
import javax.jmdns.impl.constants.DNSRecordClass;
import javax.jmdns.impl.constants.DNSRecordType;

/**
 * Finds the Things that announce themselves on one network. It reads JmDNS's cache, because JmDNS's events report
 * neither an address change nor a service whose host has no A record.
 */
final class ServiceBrowser implements ServiceListener {
    private static final List<String> TYPES = List.of(DnsSd.WOT_TCP, DnsSd.WOT_UDP, "_webthing._tcp.local.");
    private static final int MAX_SERVICES = 10_000;

    /** The records of one announcement arrive within this time of each other, RFC 6762, 10.2. */
    private static final long ONE_ANNOUNCEMENT_MILLIS = 1000;

    private final JmDNSImpl responder;

    ServiceBrowser(JmDNSImpl responder) {
        this.responder = responder;
        TYPES.forEach(type -> responder.addServiceListener(type, this));
    }

    /** The URLs of each service's TD, by the service's name. There is one for each address of its host. */
    Map<String, List<String>> addresses() {
        Map<String, List<String>> found = new HashMap<>();
        responder.getCache().keySet().stream()
                .filter(name -> TYPES.stream().anyMatch(type -> name.endsWith("." + type)))
                .limit(MAX_SERVICES)
                .forEach(name -> found.put(name, urls(name)));
        found.values().removeIf(List::isEmpty);
        return found;
    }

    private List<String> urls(String name) {
        Optional<ServiceInfo> service = latest(name, DNSRecordType.TYPE_SRV).findFirst();
        Optional<ServiceInfo> texts = latest(name, DNSRecordType.TYPE_TXT).findFirst();
        if (service.isEmpty() || texts.isEmpty()) {
            return List.of();
        }
        Function<String, Optional<String>> text =
                key -> Optional.ofNullable(texts.get().getPropertyString(key));
        String web = text.apply("tls").isPresent() ? "https" : "http";
        String scheme = text.apply("scheme").orElse(name.endsWith(DnsSd.WOT_UDP) ? "coap" : web);
        String path = text.apply("td").or(() -> text.apply("path")).orElse("/").replaceFirst("^/*", "/");
        return hosts(service.get().getServer())
                .map(host -> scheme + "://" + host + ":" + service.get().getPort() + path)
                .toList();
    }

    /** A name outside {@code .local} is resolved by ordinary DNS, unless the announcement included an address. */
    private Stream<String> hosts(String target) {
        List<String> addresses = latest(target, DNSRecordType.TYPE_A)
                .flatMap(record -> Stream.of(record.getInet4Addresses()))
                .map(InetAddress::getHostAddress)
                .sorted()
                .toList();
        return addresses.isEmpty() && !target.endsWith(".local.")
                ? Stream.of(target.replaceFirst("\\.$", ""))
                : addresses.stream();
    }

    /** The records of the latest announcement, the newest first. */
    private Stream<ServiceInfo> latest(String name, DNSRecordType type) {
        long now = System.currentTimeMillis();
        List<DNSRecord> records = responder.getCache().getDNSEntryList(name, type, DNSRecordClass.CLASS_IN).stream()
                .map(DNSRecord.class::cast)
                .filter(record ->
                        !record.isExpired(now) && record.getTTL() > 1) // JmDNS sets a withdrawn record's TTL to 1
                .sorted(Comparator.comparingLong(DNSRecord::getCreated).reversed())
                .toList();
        return records.stream()
                .filter(record -> records.get(0).getCreated() - record.getCreated() <= ONE_ANNOUNCEMENT_MILLIS)
                .map(record -> record.getServiceInfo(false));
    }

    /** Makes JmDNS request the records that did not come with the name. */
    @Override
    public void serviceAdded(ServiceEvent event) {
        event.getDNS().requestServiceInfo(event.getType(), event.getName(), true, 1);
    }

    @Override
    public void serviceRemoved(ServiceEvent event) {}

    @Override
    public void serviceResolved(ServiceEvent event) {}
}
