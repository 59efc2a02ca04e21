package org.cellbench.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.security.KeyStore;
import java.util.HashMap;
import java.util.Map;
import org.cellbench.cli.postgres.Database;
import org.cellbench.cli.postgres.EmbeddedPostgres;
import org.cellbench.service.CellbenchService;
import org.cellbench.service.Schema;
import org.cellbench.service.access.Tokens;
import org.cellbench.service.access.Users;
import org.cellbench.service.operations.PlainPort;
import org.cellbench.service.setup.FirstStart;
import org.cellbench.service.support.BadSettingException;
import org.cellbench.service.testers.Edges;
import org.cellbench.service.testers.Testers;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.NestedExceptionUtils;

/** The service running on a data folder, with its database and what a first start needs. */
final class Installation {
    static final String ADMIN = "admin";

    private final DataFolder folder;
    private final ConfigurableApplicationContext service;
    private final FirstStart.Plan plan;
    private final String url;
    private final @Nullable String tlsUrl;
    private Secrets secrets;

    private Installation(
            DataFolder folder, Secrets secrets, ConfigurableApplicationContext service, ServiceOptions.Ports ports)
            throws IOException {
        this.folder = folder;
        this.secrets = secrets;
        this.service = service;
        int mainPort = service.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
        boolean hasTls = ports.secure() != null;
        this.url = new Address(
                        ports.plain().host(),
                        hasTls ? service.getBean(PlainPort.class).number() : mainPort)
                .url("http");
        this.tlsUrl = hasTls ? new Address(ports.network().publicName(), mainPort).url("https") : null;
        boolean demo = secrets.demo();
        this.plan = new FirstStart.Plan(
                demo ? "demo" : "workshop",
                demo ? "Demo depot" : "Workshop",
                demo,
                ADMIN,
                secrets.adminPassword(),
                secrets.apiToken(),
                secrets.edgeToken(),
                demo ? "spare" : "tester-1",
                demo ? "Spare tester" : "Tester 1",
                secrets.testerPassword());
    }

    /** The caller holds the folder's lock. With no {@code external} database, the embedded one is started. */
    static Installation start(
            Lifetime lifetime,
            DataFolder folder,
            Secrets secrets,
            ServiceOptions.Ports ports,
            @Nullable Database external)
            throws Exception {
        // Its presence says "ready", and the old one may name other ports.
        Files.deleteIfExists(folder.path().resolve(Access.FILE));
        Database database = external;
        if (database == null) {
            System.err.println("Starting PostgreSQL in " + folder.path());
            database = lifetime.start(() -> EmbeddedPostgres.start(folder.postgres(), secrets.databasePassword()))
                    .database();
            database.requireReachable();
        }
        Schema.versionOf(database.source());
        Map<String, String> settings = new HashMap<>(database.springSettings());
        settings.putAll(ports.springSettings());
        settings.put("logging.register-shutdown-hook", "false");
        KeyStore keys = ports.network().keys();
        System.err.println("Starting the service");
        Installation installation =
                new Installation(folder, secrets, lifetime.start(() -> startService(settings, keys)), ports);
        installation.bean(FirstStart.class).installIfEmpty(installation.plan);
        return installation;
    }

    private static ConfigurableApplicationContext startService(Map<String, String> settings, @Nullable KeyStore keys)
            throws IOException {
        try {
            return CellbenchService.start(settings, keys);
        } catch (RuntimeException e) {
            if (NestedExceptionUtils.getMostSpecificCause(e) instanceof BadSettingException bad) {
                throw new IOException(bad.getMessage(), e);
            }
            throw e;
        }
    }

    EdgeOptions.Running startEdge(Lifetime lifetime, EdgeOptions.Checked options) throws Exception {
        if (!bean(Tokens.class).isValid(secrets.edgeToken())) {
            // Someone gave the first edge agent a new token, so this one enrols afresh.
            secrets = secrets.withNewEdgeToken(folder);
            bean(Edges.class).add(plan.siteCode(), "Built-in edge agent", secrets.edgeToken());
        }
        return options.start(lifetime, folder, url(), secrets.edgeToken());
    }

    <T> T bean(Class<T> type) {
        return service.getBean(type);
    }

    BeanFactory service() {
        return service;
    }

    URI url() {
        return URI.create(url);
    }

    /** Writes access.json, and prints the address and the sign-in. */
    void announce(String what, EdgeOptions.Running edge) throws IOException {
        Tokens tokens = bean(Tokens.class);
        String password = bean(Users.class).hasPassword(ADMIN, plan.password()) ? plan.password() : null;
        boolean testerPasswordHolds = bean(Testers.class)
                .find(plan.tester())
                .filter(tester -> tester.hasPassword(plan.testerPassword()))
                .isPresent();
        folder.markLatest();
        folder.write(
                Access.FILE,
                new Access(
                        url,
                        ADMIN,
                        password,
                        tokens.isValid(plan.apiToken()) ? plan.apiToken() : null,
                        plan.siteCode(),
                        new Access.Mqtt(
                                edge.testers().localHost(),
                                edge.testers().port(),
                                plan.tester(),
                                testerPasswordHolds ? plan.testerPassword() : null,
                                edge.tlsPort()),
                        tokens.isValid(secrets.edgeToken()) ? secrets.edgeToken() : null,
                        tlsUrl));
        System.out.printf(
                "%n%s is ready. Ctrl-C stops it.%n%n  Address   %s%n  User      %s%n  Password  %s%n%nThe sign-in, the API token and the MQTT login are in %s%n%s",
                what,
                requireNonNullElse(tlsUrl, url),
                ADMIN,
                shown(password),
                folder.path().resolve(Access.FILE),
                edge.furtherPorts());
    }

    /** Output that is not a terminal is likely a log, where only a demo's password may stand. */
    @SuppressWarnings("SystemConsoleNull") // Java 22 to 24 have a console even so; 17 to 21, and 25, do not.
    private String shown(@Nullable String password) {
        if (password == null) {
            return "(the one that you set)";
        }
        return secrets.demo() || System.console() != null ? password : "(in access.json)";
    }
}
