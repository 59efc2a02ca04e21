package org.cellbench.cli;

import java.io.IOException;
import java.security.KeyStore;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.cellbench.cli.common.Address;
import org.cellbench.cli.common.Lifetime;
import org.cellbench.postgres.Database;
import org.cellbench.service.CellbenchService;
import org.cellbench.service.Schema;
import org.cellbench.service.operations.PlainPort;
import org.cellbench.service.web.BadSettingException;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.NestedExceptionUtils;

/** The service on its database, which it has migrated. {@code url} is the address without TLS. */
record RunningService(
        ConfigurableApplicationContext context,
        String url,
        @Nullable String tlsUrl) {
    static RunningService start(Lifetime lifetime, Database database, ServiceOptions.Ports ports) throws Exception {
        Schema.versionOf(database.source());
        Map<String, String> settings = new HashMap<>(database.springSettings());
        settings.putAll(ports.springSettings());
        settings.put("logging.register-shutdown-hook", "false");
        Supplier<KeyStore> keys = ports.network().keys();
        System.err.println("Starting the service");
        ConfigurableApplicationContext context = lifetime.start(() -> startSpring(settings, keys));

        int mainPort = context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
        boolean hasTls = ports.secure() != null;
        int plainPort = hasTls ? context.getBean(PlainPort.class).number() : mainPort;
        return new RunningService(
                context,
                new Address(ports.plain().host(), plainPort).url("http"),
                hasTls ? new Address(ports.network().publicName(), mainPort).url("https") : null);
    }

    private static ConfigurableApplicationContext startSpring(
            Map<String, String> settings, @Nullable Supplier<KeyStore> keys) throws IOException {
        try {
            return CellbenchService.start(settings, keys);
        } catch (RuntimeException e) {
            if (NestedExceptionUtils.getMostSpecificCause(e) instanceof BadSettingException bad) {
                throw new IOException(bad.getMessage(), e);
            }
            throw e;
        }
    }

    /** For people. */
    String address() {
        return tlsUrl != null ? tlsUrl : url;
    }
}
