package org.cellbench.cli.common;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Clock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Who may connect, and how. With a certificate, the ports without TLS stay open to this computer alone. */
public final class ListenOptions {
    @Option(
            names = "--listen",
            paramLabel = "ADDRESS",
            description = "0.0.0.0 lets other computers and testers in; it takes --tls-cert or --allow-plain.")
    public String listen = Address.LOOPBACK;

    @Option(
            names = "--tls-cert",
            paramLabel = "FILE",
            defaultValue = "${env:CELLBENCH_TLS_CERT}",
            description = "The certificate and its chain, in PEM; or set CELLBENCH_TLS_CERT.")
    @Nullable
    Path certificate;

    @Option(
            names = "--tls-key",
            paramLabel = "FILE",
            defaultValue = "${env:CELLBENCH_TLS_KEY}",
            description = "Its key, in PEM; or set CELLBENCH_TLS_KEY.")
    @Nullable
    Path key;

    @Option(
            names = "--allow-plain",
            description =
                    "Let passwords and commands cross the network without TLS; or set CELLBENCH_ALLOW_PLAIN=true.")
    public boolean allowPlain = Boolean.parseBoolean(System.getenv("CELLBENCH_ALLOW_PLAIN"));

    private @Nullable ServerKeys keys;

    /** Gives the keys that are in use, which change at a renewal. Null without a certificate. */
    @Nullable
    public Supplier<KeyStore> keys() throws IOException {
        if ((certificate == null) != (key == null)) {
            throw new IOException("give both --tls-cert and --tls-key");
        } else if (keys == null && certificate != null && key != null) {
            keys = new ServerKeys(certificate, key, Clock.systemUTC());
        }
        return keys;
    }

    /** For a port without TLS, which is checked to be free. */
    public Address plain(int port, String option) throws IOException {
        boolean hasTls = keys() != null;
        if (!hasTls && !allowPlain && !Address.isLoopback(listen)) {
            throw new IOException(
                    "listening on " + listen + " would let passwords and commands cross the network in the clear;"
                            + " give --tls-cert and --tls-key, or --allow-plain on a network that you trust");
        }
        Address address = new Address(allowPlain || !hasTls ? listen : Address.LOOPBACK, port).requireFree(option);
        if (!Address.isLoopback(address.host())) {
            System.err.println("Port " + port + " is open to the network, without TLS.");
        }
        return address;
    }

    /** Null without a certificate. */
    @Nullable
    public Address secure(int port, String option) throws IOException {
        return keys() == null ? null : new Address(listen, port).requireFree(option);
    }

    /** By which others reach a port with TLS. */
    public String publicName() throws IOException {
        return PemFiles.firstName(requireNonNull(certificate)).orElse(new Address(listen, 0).localHost());
    }

    /** For a server that this program connects to. */
    public void requireSafe(URI server, String secureScheme) throws IOException {
        if (!secureScheme.equals(server.getScheme())
                && !allowPlain
                && !Address.isLoopback(String.valueOf(server.getHost()))) {
            throw new IOException(server + " would be reached in the clear; use " + secureScheme
                    + "://, or --allow-plain on a network that you trust");
        }
    }
}
