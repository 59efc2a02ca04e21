package org.cellbench.service.webhooks;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A range of IPv4 or IPv6 addresses, such as {@code 10.0.0.0/8}. */
record Network(InetAddress first, int prefixBits) {
    private static final String OCTET = "(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
    private static final Pattern IPV4 = Pattern.compile(OCTET + "(?:\\." + OCTET + "){3}");
    private static final Pattern IPV6 = Pattern.compile("[0-9a-fA-F]*:[0-9a-fA-F:.]+");
    private static final Pattern RANGE = Pattern.compile("([^/]+)(?:/([0-9]{1,3}))?");

    /** An address with no prefix stands for itself alone. */
    static Optional<Network> parse(String text) {
        Matcher parts = RANGE.matcher(text.strip());
        if (!parts.matches()) {
            return Optional.empty();
        }
        return address(parts.group(1))
                .map(first ->
                        new Network(first, parts.group(2) == null ? bitsOf(first) : Integer.parseInt(parts.group(2))))
                .filter(network -> network.prefixBits <= bitsOf(network.first));
    }

    /** Reads an address in its usual spelling. It never asks a name server. */
    static Optional<InetAddress> address(String text) {
        try {
            if (IPV4.matcher(text).matches()) {
                return Optional.of(InetAddress.getByName(text));
            }
            // In brackets, a faulty address is not taken for a name.
            return IPV6.matcher(text).matches()
                    ? Optional.of(InetAddress.getByName("[" + text + "]"))
                    : Optional.empty();
        } catch (UnknownHostException e) {
            return Optional.empty();
        }
    }

    /** The address is given by its 4 or 16 bytes. */
    boolean contains(byte[] address) {
        byte[] own = first.getAddress();
        return own.length == address.length
                && new BigInteger(1, own).xor(new BigInteger(1, address)).bitLength() <= bitsOf(first) - prefixBits;
    }

    private static int bitsOf(InetAddress address) {
        return address.getAddress().length * Byte.SIZE;
    }

    @Override
    public String toString() {
        return first.getHostAddress() + "/" + prefixBits;
    }
}
