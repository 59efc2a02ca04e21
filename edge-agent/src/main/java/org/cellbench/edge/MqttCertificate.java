package org.cellbench.edge;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.ServerSSLOptions;
import io.vertx.mqtt.MqttServer;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.function.Supplier;
import javax.net.ssl.KeyManagerFactory;
import org.cellbench.protocol.internal.Certificates;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives the MQTT port a renewed certificate. Connections that are open stay as they are. */
final class MqttCertificate {
    private static final Logger LOG = LoggerFactory.getLogger(MqttCertificate.class);

    private final Supplier<KeyStore> source;

    /** This is the last one that was tried, so that a failure is logged once. */
    private volatile KeyStore offered;

    private volatile long expiryUnixS;

    MqttCertificate(Supplier<KeyStore> source, EdgeMeters meters) {
        this.source = source;
        offered = source.get();
        expiryUnixS = Certificates.expiryUnixS(offered);
        meters.gauge("certificate.expiry.timestamp.seconds", () -> expiryUnixS);
    }

    KeyCertOptions options() throws IOException {
        try {
            KeyManagerFactory managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            managers.init(offered, new char[0]);
            return KeyCertOptions.wrap(managers);
        } catch (GeneralSecurityException e) {
            throw new IOException("Cannot use the TLS key: " + e.getMessage(), e);
        }
    }

    /** The next look is planned only after this one, so that a stalled disk does not pile them up. */
    void keepRenewed(MqttServer server, Vertx vertx) {
        vertx.setTimer(
                Certificates.CHECK_PERIOD_MS,
                timer -> vertx.executeBlocking(source::get)
                        .compose(keys -> offer(keys, server))
                        .onFailure(e -> LOG.warn("The MQTT port keeps its old certificate: {}", e.toString()))
                        .onComplete(done -> keepRenewed(server, vertx)));
    }

    @SuppressWarnings("ReferenceEquality") // The source gives the same object until a renewal.
    private Future<?> offer(KeyStore keys, MqttServer server) {
        if (keys == offered) {
            return Future.succeededFuture();
        }
        offered = keys;
        try {
            return server.updateSSLOptions(new ServerSSLOptions().setKeyCertOptions(options()), true)
                    .onSuccess(done -> expiryUnixS = Certificates.expiryUnixS(keys));
        } catch (IOException e) {
            return Future.failedFuture(e);
        }
    }
}
