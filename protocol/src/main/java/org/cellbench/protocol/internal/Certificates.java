package org.cellbench.protocol.internal;

import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.cert.X509Certificate;

/** What both servers need to follow their certificate. */
public final class Certificates {
    public static final long CHECK_PERIOD_MS = 2_000;

    private Certificates() {}

    /** The key store must hold one key, with its chain. */
    public static long expiryUnixS(KeyStore keys) {
        try {
            return ((X509Certificate) keys.getCertificate(keys.aliases().nextElement()))
                    .getNotAfter()
                    .toInstant()
                    .getEpochSecond();
        } catch (KeyStoreException e) {
            throw new IllegalArgumentException("The key store is not loaded", e);
        }
    }
}
