package org.cellbench.service.operations;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.security.KeyStore;
import java.util.function.Supplier;
import org.cellbench.protocol.internal.Certificates;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.ssl.SslBundleRegistrar;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundleKey;
import org.springframework.boot.ssl.SslBundleRegistry;
import org.springframework.boot.ssl.SslStoreBundle;
import org.springframework.scheduling.annotation.Scheduled;

/** Gives the HTTPS port its certificate, and each renewed one. Connections that are open stay as they are. */
public final class HttpsCertificate implements SslBundleRegistrar, MeterBinder {
    public static final String BUNDLE = "cellbench";

    private final Supplier<KeyStore> source;
    private volatile KeyStore inUse;
    private volatile @Nullable SslBundleRegistry bundles;

    public HttpsCertificate(Supplier<KeyStore> source) {
        this.source = source;
        inUse = source.get();
    }

    @Override
    public void registerBundles(SslBundleRegistry registry) {
        registry.registerBundle(BUNDLE, bundleOf(inUse));
        bundles = registry;
    }

    @Override
    public void bindTo(MeterRegistry meters) {
        Gauge.builder("cellbench.certificate.expiry.timestamp.seconds", () -> Certificates.expiryUnixS(inUse))
                .register(meters);
    }

    @Scheduled(fixedDelay = Certificates.CHECK_PERIOD_MS)
    @SuppressWarnings("ReferenceEquality") // The source gives the same object until a renewal.
    void renew() {
        KeyStore keys = source.get();
        if (keys != inUse) {
            requireNonNull(bundles).updateBundle(BUNDLE, bundleOf(keys));
            inUse = keys;
        }
    }

    private static SslBundle bundleOf(KeyStore keys) {
        return SslBundle.of(SslStoreBundle.of(keys, "", null), SslBundleKey.of(""));
    }
}
