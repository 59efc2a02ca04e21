package org.cellbench.cli;

import static java.util.Objects.requireNonNullElse;

import java.util.concurrent.Callable;
import org.cellbench.cli.postgres.Database;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "serve", description = "Run the service alone, on the embedded PostgreSQL or on yours.")
final class ServeCommand implements Callable<Integer> {
    @Mixin
    ServiceOptions service;

    @Option(
            names = "--database-url",
            paramLabel = "URL",
            description = "Such as jdbc:postgresql://db:5432/cellbench; or set CELLBENCH_DATABASE_URL.")
    @Nullable
    String databaseUrl;

    @Option(
            names = "--database-user",
            paramLabel = "NAME",
            defaultValue = "${env:CELLBENCH_DATABASE_USER:-cellbench}",
            description = "Its password comes from CELLBENCH_DATABASE_PASSWORD.")
    String databaseUser;

    @Override
    public Integer call() throws Exception {
        service.http().requireFree("--http-port");
        String url = databaseUrl != null ? databaseUrl : System.getenv("CELLBENCH_DATABASE_URL");
        Database external = url == null
                ? null
                : new Database(url, databaseUser, requireNonNullElse(System.getenv("CELLBENCH_DATABASE_PASSWORD"), ""));
        Lifetime lifetime = new Lifetime();
        DataFolder folder = DataFolder.of(service.data, DataFolder.WORKSHOP);
        lifetime.start(folder::lock);
        Installation installation =
                Installation.start(lifetime, folder, Secrets.of(folder, false), service.http(), external);
        installation.announce("The Cellbench service", new Address(Address.LOOPBACK, EdgeOptions.USUAL_PORT));
        return lifetime.serveUntilStopped();
    }
}
