package org.cellbench.cli;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import org.cellbench.cli.common.Access;
import org.cellbench.cli.common.DataFolder;
import org.cellbench.cli.common.Lifetime;
import org.cellbench.cli.edge.EdgeOptions;
import org.cellbench.postgres.Database;
import org.cellbench.postgres.EmbeddedPostgres;
import org.cellbench.service.access.ApiTokens;
import org.cellbench.service.access.Users;
import org.cellbench.service.edges.Edges;
import org.cellbench.service.setup.FirstStart;
import org.cellbench.service.testers.Testers;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;

/** The service running on a data folder, with its database and what a first start needs. */
final class Installation {
    static final String ADMIN = "admin";

    private final DataFolder folder;
    private final RunningService service;
    private final FirstStart.Plan plan;
    private Secrets secrets;

    private Installation(DataFolder folder, Secrets secrets, RunningService service) {
        this.folder = folder;
        this.secrets = secrets;
        this.service = service;
        this.plan = plan(
                secrets.demo(),
                secrets.adminPassword(),
                secrets.apiToken(),
                secrets.edgeToken(),
                secrets.testerPassword());
    }

    static FirstStart.Plan plan(
            boolean demo,
            String adminPassword,
            @Nullable String apiToken,
            @Nullable String edgeToken,
            @Nullable String testerPassword) {
        return new FirstStart.Plan(
                demo ? "demo" : "workshop",
                demo ? "Demo depot" : "Workshop",
                demo,
                ADMIN,
                adminPassword,
                apiToken,
                edgeToken,
                demo ? "spare" : "tester-1",
                demo ? "Spare tester" : "Tester 1",
                testerPassword);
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
        Installation installation = new Installation(folder, secrets, RunningService.start(lifetime, database, ports));
        installation.bean(FirstStart.class).installIfEmpty(() -> {
            secrets.saveTo(folder);
            return installation.plan;
        });
        return installation;
    }

    EdgeOptions.Running startEdge(Lifetime lifetime, EdgeOptions.Checked options) throws Exception {
        if (!bean(ApiTokens.class).isValid(secrets.edgeToken())) {
            // Someone gave the first edge agent a new token, so this one enrols afresh.
            secrets = secrets.withNewEdgeToken(folder);
            bean(Edges.class).add(plan.siteCode(), "Built-in edge agent", secrets.edgeToken());
        }
        return options.start(lifetime, folder, url(), secrets.edgeToken());
    }

    <T> T bean(Class<T> type) {
        return service.context().getBean(type);
    }

    BeanFactory service() {
        return service.context();
    }

    URI url() {
        return URI.create(service.url());
    }

    /** Writes access.json, and prints the address and the sign-in. */
    void announce(String what, EdgeOptions.Running edge) throws IOException {
        ApiTokens tokens = bean(ApiTokens.class);
        String password = bean(Users.class).hasPassword(ADMIN, plan.password()) ? plan.password() : null;
        boolean testerPasswordHolds = bean(Testers.class)
                .find(plan.tester())
                .filter(tester -> tester.hasPassword(secrets.testerPassword()))
                .isPresent();
        folder.markLatest();
        folder.write(
                Access.FILE,
                new Access(
                        service.url(),
                        ADMIN,
                        password,
                        tokens.isValid(secrets.apiToken()) ? plan.apiToken() : null,
                        plan.siteCode(),
                        new Access.Mqtt(
                                edge.testers().localHost(),
                                edge.testers().port(),
                                plan.tester(),
                                testerPasswordHolds ? plan.testerPassword() : null,
                                edge.tlsPort()),
                        tokens.isValid(secrets.edgeToken()) ? secrets.edgeToken() : null,
                        service.tlsUrl()));
        System.out.printf(
                "%n%s is ready. Ctrl-C stops it.%n%n  Address   %s%n  User      %s%n  Password  %s%n%nThe sign-in, the API token and the MQTT login are in %s%n%s",
                what,
                service.address(),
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
