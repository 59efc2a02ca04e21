package org.cellbench.service.webhooks;

import java.net.InetAddress;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Says which addresses a webhook may reach: the public internet, and the networks that the operator has allowed. */
record AddressGuard(List<Network> allowed) {
    private static final List<Network> PUBLIC_IF_NOT_RESERVED = networks("0.0.0.0/0", "2000::/3");

    /** IPv6's loopback, link-local, unique-local and multicast addresses are all outside {@code 2000::/3}. */
    private static final List<Network> RESERVED = networks(
            "0.0.0.0/8", // this host
            "10.0.0.0/8", // private
            "100.64.0.0/10", // carriers' NAT
            "127.0.0.0/8", // loopback
            "168.63.129.16/32", // Azure's host agent
            "169.254.0.0/16", // link-local
            "172.16.0.0/12", // private
            "192.0.0.0/24", // protocols' own
            "192.0.2.0/24", // examples
            "192.88.99.0/24", // 6to4 relays
            "192.168.0.0/16", // private
            "198.18.0.0/15", // benchmarks
            "198.51.100.0/24", // examples
            "203.0.113.0/24", // examples
            "224.0.0.0/3", // multicast, unassigned and broadcast
            "2001::/23", // protocols' own, such as Teredo
            "2001:db8::/32", // examples
            "2002::/16", // 6to4, which can wrap any IPv4 address
            "3fff::/20"); // examples

    /** An IPv4-mapped or a NAT64 address begins with one of these, and leads to the IPv4 address in its last bytes. */
    private static final Set<String> IPV4_WRAPPERS = Set.of("00000000000000000000ffff", "0064ff9b0000000000000000");

    private static final int WRAPPER_BYTES = 12;

    boolean permits(InetAddress address) {
        byte[] target = unwrapped(address.getAddress());
        return anyContains(allowed, target)
                || (anyContains(PUBLIC_IF_NOT_RESERVED, target) && !anyContains(RESERVED, target));
    }

    private static byte[] unwrapped(byte[] address) {
        return address.length > WRAPPER_BYTES
                        && IPV4_WRAPPERS.contains(HexFormat.of().formatHex(address, 0, WRAPPER_BYTES))
                ? Arrays.copyOfRange(address, WRAPPER_BYTES, address.length)
                : address;
    }

    private static boolean anyContains(List<Network> networks, byte[] address) {
        return networks.stream().anyMatch(network -> network.contains(address));
    }

    private static List<Network> networks(String... ranges) {
        return Stream.of(ranges)
                .map(range -> Network.parse(range).orElseThrow())
                .toList();
    }
}
