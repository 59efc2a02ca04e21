package org.cellbench.service;

import java.security.KeyStore;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.function.Supplier;
import org.cellbench.service.operations.HttpsCertificate;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.modulith.Modulithic;

/** The Spring application. The caller owns its lifetime, since it may have a database to stop afterwards. */
@SpringBootApplication(proxyBeanMethods = false)
@ConfigurationPropertiesScan
@Modulithic(
        sharedModules = {"audit", "database", "events", "forms", "input", "lists", "messages", "roles", "sites", "web"})
public class CellbenchService {

    /** Starts the service. The settings are Spring properties, and they override every other source. */
    public static ConfigurableApplicationContext start(Map<String, String> settings) {
        return start(settings, null);
    }

    /** Starts the service with TLS if keys are given. They are asked for again and again, and their password is empty. */
    public static ConfigurableApplicationContext start(
            Map<String, String> settings, @Nullable Supplier<KeyStore> tlsKeys) {
        SpringApplication application = new SpringApplication(CellbenchService.class);
        if (tlsKeys != null) {
            application.setDefaultProperties(Map.of("server.ssl.bundle", HttpsCertificate.BUNDLE));
            application.addInitializers((GenericApplicationContext context) ->
                    context.registerBean(HttpsCertificate.class, () -> new HttpsCertificate(tlsKeys)));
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
