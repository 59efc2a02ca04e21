package org.cellbench.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.cellbench.protocol.Secret;
import org.cellbench.protocol.UpMessage;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.runs.References;
import org.cellbench.service.runs.Runs;
import org.cellbench.service.testers.Testers;
import org.cellbench.simulator.Board;
import org.cellbench.simulator.MqttLogin;
import org.cellbench.simulator.Playback;
import org.cellbench.simulator.VirtualTester;
import picocli.CommandLine.Command;

@Command(name = "demo", description = "Try it: the same as up, with a simulated fleet and live virtual testers.")
final class DemoCommand extends UpCommand {
    private static final int VIRTUAL_TESTERS = 3;
    private static final Duration PATIENCE = Duration.ofSeconds(90);
    private static final long LOOK_EVERY_MS = 100;

    @Override
    public Integer call() throws Exception {
        if (mqtt.broker != null) {
            throw new IOException("the demo keeps its virtual testers off your broker; use --broker with up or edge");
        }
        if (mqtt.classic != null) {
            throw new IOException(
                    "the demo keeps real testers apart from simulated ones; use --classic with up or edge");
        }
        // Installing Mosquitto, as the tests do, takes the usual port; nothing in the demo depends on it.
        if (mqtt.port == null && !new Address(service.listen, EdgeOptions.USUAL_PORT).isFree()) {
            System.err.println("Port " + EdgeOptions.USUAL_PORT + " is in use, so MQTT takes a free one.");
            mqtt.port = 0;
        }
        return run(true, DemoCommand::prepare);
    }

    private static Extra prepare(Secrets secrets, DataFolder folder) {
        DemoFleet fleet = new DemoFleet(secrets.createdAt());
        Path sent = folder.path().resolve("history-sent");
        // The history is the same each time, so sending it again after a stop in mid-way stores nothing twice.
        CompletableFuture<List<UpMessage>> history = CompletableFuture.supplyAsync(
                () -> Files.exists(sent) ? List.of() : fleet.history(ZoneId.systemDefault()), work -> {
                    Thread thread = new Thread(work, "demo-history");
                    thread.setDaemon(true);
                    thread.start();
                });
        return (lifetime, installation, mqtt) -> {
            MqttLogin first = startTesters(lifetime, installation, mqtt, fleet);
            if (!Files.exists(sent)) {
                Playback.send(first, history.get());
                DemoBank.install(installation, secrets.createdAt());
                Runs runs = installation.bean(Runs.class);
                awaitArrival("the simulated history", () -> fleet.historyIsIn(runs));
                fleet.markReferences(runs, installation.bean(References.class));
                Files.createFile(sent);
            }
        };
    }

    /** Returns the login of the first. */
    private static MqttLogin startTesters(Lifetime lifetime, Installation installation, Address mqtt, DemoFleet fleet)
            throws Exception {
        System.err.println("Starting the virtual testers");
        fleet.register(installation.bean(Batteries.class), installation.site());

        Testers testers = installation.bean(Testers.class);
        List<MqttLogin> logins = new ArrayList<>();
        for (int number = 1; number <= VIRTUAL_TESTERS; number++) {
            MqttLogin login = new MqttLogin(mqtt.localHost(), mqtt.port(), "virtual-" + number, Secret.generate());
            if (testers.find(login.tester()).isPresent()) {
                testers.changePassword(login.tester(), login.password());
            } else {
                testers.add(login.tester(), installation.site(), "Bay " + number, login.password(), true);
            }
            logins.add(login);
        }
        for (MqttLogin login : logins) {
            Board board = login.equals(logins.get(VIRTUAL_TESTERS - 1)) ? Board.CLASSIC : Board.REFERENCE;
            lifetime.start(() -> VirtualTester.powerUp(login, board, fleet));
        }

        // Virtual testers retry until the edge agent has their passwords; the history gets one try.
        awaitArrival(
                "the virtual testers",
                () -> logins.stream()
                        .allMatch(login -> testers.require(login.tester())
                                .statusAt(Instant.now())
                                .online()));

        return logins.get(0);
    }

    private static void awaitArrival(String what, BooleanSupplier ready) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!ready.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                throw new IOException(what + " did not reach the service in " + PATIENCE.toSeconds() + " s");
            }
            Thread.sleep(LOOK_EVERY_MS);
        }
    }
}
