package org.cellbench.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.cellbench.cli.common.Address;
import org.cellbench.cli.common.DataFolder;
import org.cellbench.cli.common.Lifetime;
import org.cellbench.cli.common.ListenOptions;
import org.cellbench.cli.edge.EdgeOptions;
import org.cellbench.postgres.Database;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.setup.FirstStart;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "serve", description = "Run the service alone, on the embedded PostgreSQL or on yours.")
final class ServeCommand implements Callable<Integer> {
    @Mixin
    ServiceOptions service;

    @Mixin
    ListenOptions network;

    @Mixin
    DatabaseOptions database;

    @Option(
            names = "--stateless",
            description = "Keep no data folder, as in a container. It takes --database-url, and for an empty database "
                    + GivenSecrets.ADMIN_PASSWORD + ".")
    boolean stateless;

    @Override
    public Integer call() throws Exception {
        ServiceOptions.Ports ports = service.check(network);
        Lifetime lifetime = new Lifetime();
        if (stateless) {
            startStateless(lifetime, ports);
        } else {
            startOnFolder(lifetime, ports);
        }
        return lifetime.serveUntilStopped();
    }

    private void startOnFolder(Lifetime lifetime, ServiceOptions.Ports ports) throws Exception {
        Database external = database.external();
        DataFolder folder = DataFolder.of(service.data, DataFolder.WORKSHOP);
        lifetime.start(folder::lock);
        Secrets secrets = external == null ? Secrets.of(folder, false) : Secrets.keptOrProposed(folder);
        try (Caller.Scope unused = Caller.ALL_SITES.enter()) {
            Installation.start(lifetime, folder, secrets, ports, external)
                    .announce(
                            "The Cellbench service",
                            new EdgeOptions.Running(new Address(Address.LOOPBACK, EdgeOptions.USUAL_PORT), null, null));
        }
    }

    private void startStateless(Lifetime lifetime, ServiceOptions.Ports ports) throws Exception {
        GivenSecrets secrets = GivenSecrets.read();
        Database external = database.external();
        if (external == null || service.data != null) {
            throw new IOException("--stateless takes --database-url, and no --data");
        }
        RunningService running = RunningService.start(lifetime, external, ports);
        boolean installed = secrets.applyTo(running.context().getBean(FirstStart.class));
        System.out.printf(
                "The Cellbench service is ready at %s. %s%n",
                running.address(),
                installed
                        ? "It has set the database up; sign in as " + Installation.ADMIN + ", with the password given."
                        : "The database was set up already, and keeps its sign-ins.");
    }
}
