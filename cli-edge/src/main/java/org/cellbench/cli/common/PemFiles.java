package org.cellbench.cli.common;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.vertx.core.VertxException;
import io.vertx.core.net.impl.pkcs1.PrivateKeyParser;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** Reads certificates and keys, and says in one line what is wrong with them. */
public final class PemFiles {
    private static final List<String> KEY_ALGORITHMS = List.of("RSA", "EC", "EdDSA", "RSASSA-PSS", "DSA");

    private PemFiles() {}

    /** In PEM or DER. */
    public static List<X509Certificate> certificates(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        try {
            List<byte[]> blocks = blocks(ascii(bytes), "CERTIFICATE");
            List<X509Certificate> found = new ArrayList<>();
            for (byte[] der : blocks.isEmpty() ? List.of(bytes) : blocks) {
                found.add((X509Certificate)
                        CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der)));
            }
            return List.copyOf(found);
        } catch (CertificateException | IllegalArgumentException e) {
            throw new IOException(file + " is not a certificate in PEM or DER", e);
        }
    }

    /** A server's chain and key, under an empty password. */
    static KeyStore keys(Path certificateFile, Path keyFile) throws IOException {
        List<X509Certificate> chain = certificates(certificateFile);

        try {
            PrivateKey key = privateKey(ascii(Files.readAllBytes(keyFile)));
            if (!belongTogether(key, chain.get(0))) {
                throw new IOException(
                        "the key in " + keyFile + " is not that of the first certificate in " + certificateFile);
            }
            KeyStore store = emptyStore();
            store.setKeyEntry("server", key, new char[0], chain.toArray(Certificate[]::new));
            return store;
        } catch (GeneralSecurityException | VertxException | IllegalArgumentException e) {
            throw new IOException(keyFile + " is not a private key in PEM without a passphrase", e);
        }
    }

    /** A chain that is cut short would still be read, but without its last certificate. */
    static void requireWhole(Path file) throws IOException {
        String pem = ascii(Files.readAllBytes(file));
        if (pem.lastIndexOf("-BEGIN") > pem.lastIndexOf("-END")) {
            throw new IOException(file + " is cut short");
        }
    }

    /** Java reads only PKCS #8, so OpenSSL's two older forms go to the parser of the MQTT library. */
    private static PrivateKey privateKey(String pem) throws GeneralSecurityException {
        for (byte[] der : blocks(pem, "RSA PRIVATE KEY")) {
            return KeyFactory.getInstance("RSA").generatePrivate(PrivateKeyParser.getRSAKeySpec(der));
        }
        for (byte[] der : blocks(pem, "EC PRIVATE KEY")) {
            return KeyFactory.getInstance("EC").generatePrivate(PrivateKeyParser.getECKeySpec(der));
        }
        GeneralSecurityException unreadable = new InvalidKeySpecException("no key of a known kind");
        for (byte[] der : blocks(pem, "PRIVATE KEY")) {
            for (String algorithm : KEY_ALGORITHMS) {
                try {
                    return KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(der));
                } catch (InvalidKeySpecException ofAnotherKind) {
                    unreadable.addSuppressed(ofAnotherKind);
                }
            }
        }
        throw unreadable;
    }

    private static List<byte[]> blocks(String pem, String label) {
        return Pattern.compile("-+BEGIN (?:X509 |TRUSTED )?" + label + "-+([\\w+/=\\s]+)-+END")
                .matcher(pem)
                .results()
                .map(block -> Base64.getMimeDecoder().decode(block.group(1)))
                .toList();
    }

    /** Trusts these certificates, and no others. */
    public static SSLContext trusting(Path file) throws IOException {
        try {
            KeyStore store = emptyStore();
            for (X509Certificate each : certificates(file)) {
                store.setCertificateEntry(String.valueOf(store.size()), each);
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IOException("cannot trust " + file + ": " + e.getMessage(), e);
        }
    }

    /** The first name or address that a server's certificate is for, a wildcard aside. */
    static Optional<String> firstName(Path certificateFile) throws IOException {
        try {
            return Stream.ofNullable(certificates(certificateFile).get(0).getSubjectAlternativeNames())
                    .flatMap(Collection::stream)
                    .map(name -> String.valueOf(name.get(1)))
                    .filter(name -> name.matches("[\\w.:-]+"))
                    .findFirst();
        } catch (CertificateException e) {
            return Optional.empty();
        }
    }

    /** PEM is ASCII, so this also reads it after an editor has added a byte-order mark or saved it as UTF-16. */
    private static String ascii(byte[] bytes) {
        return new String(bytes, ISO_8859_1).replaceAll("[^\\p{Print}\\s]", "");
    }

    private static boolean belongTogether(PrivateKey key, X509Certificate certificate) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (key.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> key.getAlgorithm();
                });
        // Not empty, which Java 17 cannot verify with EdDSA.
        byte[] message = {1};
        signature.initSign(key);
        signature.update(message);
        byte[] signed = signature.sign();
        try {
            signature.initVerify(certificate.getPublicKey());
            signature.update(message);
            return signature.verify(signed);
        } catch (InvalidKeyException | SignatureException ofAnotherKind) {
            return false;
        }
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        return store;
    }
}
