package org.cellbench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.cellbench.diagnostics.Throughput;
import org.cellbench.diagnostics.logs.LogOptions;
import org.cellbench.diagnostics.logs.LogReader;
import org.cellbench.diagnostics.logs.RecordedLog;
import org.cellbench.diagnostics.logs.UnreadableLogException;
import org.cellbench.protocol.Limits;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.UpMessage;
import org.cellbench.service.support.Formats;
import org.cellbench.simulator.MqttLogin;
import org.cellbench.simulator.Playback;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "replay", description = "Send a recorded log through MQTT, as a tester would.")
final class ReplayCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "A CSV or TSV file with time, voltage and current.")
    Path file;

    @Option(names = "--battery", paramLabel = "TAG", required = true, description = "It need not be registered yet.")
    String battery;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The running installation's data folder (the one last started).")
    @Nullable
    Path data;

    @Option(names = "--mqtt-port", paramLabel = "N", description = "If it is not the one in access.json.")
    @Nullable
    Integer mqttPort;

    @Option(
            names = "--procedure",
            paramLabel = "NAME",
            description = "load_test, charge, capacity_test, pulse_test or monitor (by the curve's shape).")
    @Nullable
    Procedure procedure;

    @Option(
            names = "--positive-current",
            paramLabel = "WHAT",
            description = "charge or discharge (by how the voltage responds).")
    LogOptions.@Nullable PositiveCurrent positiveCurrent;

    @Option(names = "--date-order", paramLabel = "ORDER", description = "dmy or mdy, for dates that could be either.")
    LogOptions.@Nullable DateOrder dateOrder;

    @Option(names = "--time-zone", paramLabel = "ZONE", description = "Of the log's dates.")
    ZoneId zone = ZoneId.systemDefault();

    @Option(names = "--dry-run", description = "Read the log and say what it holds, but send nothing.")
    boolean dryRun;

    @Override
    public Integer call() throws IOException, InterruptedException {
        String tag = battery.strip();
        if (tag.isEmpty() || tag.getBytes(UTF_8).length > Limits.TAG_BYTES) {
            throw new IOException("--battery must be a tag of 1 to " + Limits.TAG_BYTES + " bytes");
        }
        try (InputStream in = Files.newInputStream(file)) {
            RecordedLog log = LogReader.read(in, new LogOptions(zone, positiveCurrent, dateOrder));
            log.warnings().forEach(warning -> System.err.println(file + ": " + warning));
            Procedure kind = procedure != null ? procedure : ProcedureGuess.of(log.curve());
            List<UpMessage> messages = Playback.asRun(log, kind, tag);
            Throughput passed = Throughput.of(log.curve());
            System.out.printf(
                    Locale.ROOT,
                    "%s of %s%s: %d samples over %.0f s; %.2f Ah discharged, %.2f Ah charged%n",
                    kind.wireName(),
                    tag,
                    log.simulated() ? " (simulated)" : "",
                    log.curve().samples().size(),
                    log.curve().durationS(),
                    passed.dischargedAh(),
                    passed.chargedAh());
            if (!dryRun) {
                send(messages, tag);
            }
            return 0;
        } catch (UnreadableLogException | UnusableMessageException e) {
            throw new IOException(file + ": " + e.getMessage(), e);
        }
    }

    private void send(List<UpMessage> messages, String tag) throws IOException, InterruptedException {
        DataFolder folder = data != null ? new DataFolder(data) : DataFolder.latest();
        Access access = Access.in(folder)
                .orElseThrow(() -> new IOException("nothing is running on " + folder.path()
                        + "; start `cellbench demo` or `cellbench up` first, or give --data"));
        Access.Mqtt mqtt = access.mqtt();
        String password =
                requireNonNullElse(System.getenv("CELLBENCH_TESTER_PASSWORD"), requireNonNullElse(mqtt.password(), ""));
        if (password.isEmpty()) {
            throw new IOException(
                    "the password of " + mqtt.tester() + " was changed; give it in CELLBENCH_TESTER_PASSWORD");
        }
        Playback.send(
                new MqttLogin(mqtt.host(), requireNonNullElse(mqttPort, mqtt.port()), mqtt.tester(), password),
                messages);
        Optional<String> page =
                RunFinder.awaitPage(access, tag, messages.get(0).header().key().boot());
        if (page.isEmpty()) {
            System.err.println("The edge agent has the run, and delivers it when the service answers.");
        }
        System.out.println(page.orElse(access.url() + Formats.batteryPath(tag)));
    }
}
