package org.cellbench.cli;

import java.util.concurrent.Callable;
import org.cellbench.cli.postgres.Database;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "serve", description = "Run the service alone, on the embedded PostgreSQL or on yours.")
final class ServeCommand implements Callable<Integer> {
    @Mixin
    ServiceOptions service;

    @Mixin
    ListenOptions network;

    @Mixin
    DatabaseOptions database;

    @Override
    public Integer call() throws Exception {
        ServiceOptions.Ports ports = service.check(network);
        Database external = database.external();
        Lifetime lifetime = new Lifetime();
        DataFolder folder = DataFolder.of(service.data, DataFolder.WORKSHOP);
        lifetime.start(folder::lock);
        Installation installation = Installation.start(lifetime, folder, Secrets.of(folder, false), ports, external);
        installation.announce(
                "The Cellbench service",
                new EdgeOptions.Running(new Address(Address.LOOPBACK, EdgeOptions.USUAL_PORT), null, null));
        return lifetime.serveUntilStopped();
    }
}
