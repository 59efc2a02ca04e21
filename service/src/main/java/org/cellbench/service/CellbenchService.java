package org.cellbench.service;

import java.security.KeyStore;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.autoconfigure.ssl.SslBundleRegistrar;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundleKey;
import org.springframework.boot.ssl.SslStoreBundle;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.modulith.Modulithic;

/** The Spring application. The caller owns its lifetime, since it may have a database to stop afterwards. */
@SpringBootApplication(proxyBeanMethods = false)
@ConfigurationPropertiesScan
@Modulithic(
        sharedModules = {"audit", "database", "events", "forms", "input", "lists", "messages", "roles", "sites", "web"})
public class CellbenchService {
    private static final String TLS_BUNDLE = "cellbench";
    /** Starts the service. The settings are Spring properties, and they override every other source. */
    public static ConfigurableApplicationContext start(Map<String, String> settings) {
        return start(settings, null);
    }

    /** Starts the service with TLS if a key store is given. The key store's password must be empty. */
    public static ConfigurableApplicationContext start(Map<String, String> settings, @Nullable KeyStore tlsKeys) {
        SpringApplication application = new SpringApplication(CellbenchService.class);
        if (tlsKeys != null) {
            application.setDefaultProperties(Map.of("server.ssl.bundle", TLS_BUNDLE));
            SslBundleRegistrar bundle = registry -> registry.registerBundle(
                    TLS_BUNDLE, SslBundle.of(SslStoreBundle.of(tlsKeys, "", null), SslBundleKey.of("")));
            application.addInitializers(context -> context.getBeanFactory().registerSingleton("tlsKeys", bundle));
        }
        application.setRegisterShutdownHook(false);
        return application.run(settings.entrySet().stream()
                .map(each -> "--" + each.getKey() + "=" + each.getValue())
                .toArray(String[]::new));
    }

    @Bean
    Clock clock() {
        return Clock.tickMillis(ZoneOffset.UTC);
    }
}
