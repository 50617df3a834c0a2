package dev.wotdir.outbound;

import dev.wotdir.CannotStart;
import dev.wotdir.Refusal;
import io.smallrye.common.net.CidrAddress;
import io.smallrye.common.net.Inet;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides which servers may be contacted. It checks resolved addresses, so a host name cannot get around the list. */
final class AllowList {
    private static final Pattern HOST_AND_PORT = Pattern.compile("(\\[[\\p{XDigit}:.]+]|[\\w.-]+):(\\d{1,5})");

    private record Endpoint(String host, int port) {}

    private final List<CidrAddress> networks = new ArrayList<>();
    private final List<Endpoint> endpoints = new ArrayList<>();

    private final List<String> entries;

    AllowList(List<String> entries) {
        this.entries = entries;
        for (String entry : entries) {
            Matcher endpoint = HOST_AND_PORT.matcher(entry.strip());
            if (endpoint.matches()) {
                endpoints.add(new Endpoint(endpoint.group(1), Integer.parseInt(endpoint.group(2))));
            } else {
                String mistake = "WOTDIR_OUTBOUND_ALLOW takes host:port and CIDR entries, not " + Refusal.quote(entry);
                var network = Optional.ofNullable(Inet.parseCidrAddress(entry.strip()));
                networks.add(network.orElseThrow(() -> new CannotStart(mistake + ".")));
            }
        }
    }

    AllowList with(String entry) {
        return new AllowList(Stream.concat(entries.stream(), Stream.of(entry)).toList());
    }

    /** The address to connect to, if the host has one that is allowed. Blocks while it resolves names. */
    Optional<InetAddress> permit(String host, int port) {
        List<Endpoint> onPort =
                endpoints.stream().filter(endpoint -> endpoint.port() == port).toList();
        if (networks.isEmpty() && onPort.isEmpty()) {
            return Optional.empty(); // without even a DNS query
        }
        if (onPort.stream().anyMatch(endpoint -> endpoint.host().equalsIgnoreCase(host))) {
            return resolve(host).findFirst();
        }
        Set<InetAddress> listed =
                onPort.stream().flatMap(endpoint -> resolve(endpoint.host())).collect(Collectors.toSet());
        return resolve(host)
                .filter(address ->
                        listed.contains(address) || networks.stream().anyMatch(network -> network.matches(address)))
                .findFirst();
    }

    private static Stream<InetAddress> resolve(String host) {
        try {
            return Stream.of(InetAddress.getAllByName(host));
        } catch (UnknownHostException e) {
            return Stream.empty();
        }
    }
}
