package org.cellbench.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import org.cellbench.cli.common.Address;
import org.cellbench.cli.common.DataFolder;
import org.cellbench.cli.common.Lifetime;
import org.cellbench.cli.common.ListenOptions;
import org.cellbench.cli.edge.EdgeOptions;
import org.cellbench.edge.EdgeSettings;
import org.cellbench.service.roles.Caller;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "up", description = "Run a real workshop on this computer: service, database and edge agent.")
class UpCommand implements Callable<Integer> {
    @Mixin
    ServiceOptions service;

    @Mixin
    ListenOptions network;

    @Mixin
    EdgeOptions mqtt;

    @Override
    public Integer call() throws Exception {
        return run(false, (secrets, folder) -> (lifetime, installation, testers) -> {});
    }

    /** What a command adds once the service and the edge agent are running. */
    interface Extra {
        void start(Lifetime lifetime, Installation installation, Address testers) throws Exception;
    }

    /** {@code prepare} is called before the service starts, so that slow work can go on beside that. */
    final int run(boolean demo, BiFunction<Secrets, DataFolder, Extra> prepare) throws Exception {
        ServiceOptions.Ports ports = service.check(network);
        EdgeOptions.Checked edge = mqtt.check(network);
        if (edge.mqtt() instanceof EdgeSettings.Listen listen
                && listen.port() != 0
                && listen.port() == service.httpPort) {
            throw new IOException("--http-port and --mqtt-port must differ");
        }
        Lifetime lifetime = new Lifetime();
        DataFolder folder = DataFolder.of(service.data, demo ? DataFolder.DEMO : DataFolder.WORKSHOP);
        lifetime.start(folder::lock);
        Secrets secrets = Secrets.of(folder, demo);
        if (secrets.demo() != demo) {
            throw new IOException(folder.path() + " holds " + (demo ? "a real workshop" : "a demo")
                    + ", and simulated and real data are kept apart; choose another folder with --data");
        }
        Extra extra = prepare.apply(secrets, folder);
        Installation installation = Installation.start(lifetime, folder, secrets, ports, null);
        try (Caller.Scope unused = Caller.ALL_SITES.enter()) {
            EdgeOptions.Running running = installation.startEdge(lifetime, edge);
            extra.start(lifetime, installation, running.testers());
            installation.announce(demo ? "The Cellbench demo, with a simulated fleet," : "Cellbench", running);
        }
        return lifetime.serveUntilStopped();
    }
}
