package org.cellbench.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Map;
import org.cellbench.cli.postgres.Database;
import org.cellbench.cli.postgres.EmbeddedPostgres;
import org.cellbench.edge.EdgeAgent;
import org.cellbench.edge.EdgeSettings;
import org.cellbench.service.CellbenchService;
import org.cellbench.service.access.Tokens;
import org.cellbench.service.access.Users;
import org.cellbench.service.setup.FirstStart;
import org.cellbench.service.testers.Edges;
import org.cellbench.service.testers.Testers;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.ConfigurableApplicationContext;

/** The service running on a data folder, with its database and what a first start needs. */
final class Installation {
    private static final String ADMIN = "admin";

    private final DataFolder folder;
    private final ConfigurableApplicationContext service;
    private final FirstStart.Plan plan;
    private final String url;
    private Secrets secrets;

    private Installation(DataFolder folder, Secrets secrets, ConfigurableApplicationContext service, Address http) {
        this.folder = folder;
        this.secrets = secrets;
        this.service = service;
        this.url = http.httpUrl(service.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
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
            Lifetime lifetime, DataFolder folder, Secrets secrets, Address http, @Nullable Database external)
            throws Exception {
        // Its presence says "ready", and the old one may name other ports.
        Files.deleteIfExists(folder.path().resolve(Access.FILE));
        Database database = external;
        if (database == null) {
            System.err.println("Starting PostgreSQL in " + folder.path());
            database = lifetime.start(() -> EmbeddedPostgres.start(folder.postgres(), secrets.databasePassword()))
                    .database();
        }
        database.requireReachable();
        Map<String, String> settings = new HashMap<>(database.springSettings());
        settings.putAll(Map.of(
                "server.address",
                http.host(),
                "server.port",
                String.valueOf(http.port()),
                "logging.register-shutdown-hook",
                "false"));
        System.err.println("Starting the service");
        Installation installation =
                new Installation(folder, secrets, lifetime.start(() -> CellbenchService.start(settings)), http);
        installation.bean(FirstStart.class).installIfEmpty(installation.plan);
        return installation;
    }

    /** Returns where testers connect. */
    Address startEdge(Lifetime lifetime, EdgeSettings.Mqtt side, EdgeOptions options, String listen) throws Exception {
        if (!bean(Tokens.class).isValid(secrets.edgeToken())) {
            // Someone gave the first edge agent a new token, so this one enrols afresh.
            secrets = secrets.withNewEdgeToken(folder);
            bean(Edges.class).add(site(), "Built-in edge agent", secrets.edgeToken());
        }
        EdgeSettings settings =
                new EdgeSettings(folder.spool(), URI.create(url), secrets.edgeToken(), side, options.classicTesters());
        return options.testersAddress(listen, lifetime.start(() -> EdgeAgent.start(settings)));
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

    private String site() {
        return plan.siteCode();
    }

    /** Writes access.json, and prints the address and the sign-in. */
    void announce(String what, Address mqtt) throws IOException {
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
                        site(),
                        new Access.Mqtt(
                                mqtt.localHost(),
                                mqtt.port(),
                                plan.tester(),
                                testerPasswordHolds ? plan.testerPassword() : null),
                        tokens.isValid(secrets.edgeToken()) ? secrets.edgeToken() : null));
        System.out.printf(
                "%n%s is ready. Ctrl-C stops it.%n%n  Address   %s%n  User      %s%n  Password  %s%n%nThe API token and the MQTT login are in %s%n",
                what,
                url,
                ADMIN,
                requireNonNullElse(password, "(the one that you set)"),
                folder.path().resolve(Access.FILE));
    }
}
