package org.cellbench.service.runs;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Quantity;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.testers.Tester;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Finds calibrations. Each is a run, so it is stored and dated like any other measurement. */
@Service
@Transactional(readOnly = true)
public class Calibrations {
    /** When each sensor of a channel was last calibrated. A date is null if none is on record. */
    public record Dates(
            int channel,
            @Nullable Instant voltageAt,
            @Nullable Instant currentAt) {
        public String words(ZoneId zone) {
            if (voltageAt == null && currentAt == null) {
                return Messages.of("calibration.status.none");
            }
            return Messages.of(
                    currentAt == null
                            ? "calibration.status.voltage"
                            : voltageAt == null ? "calibration.status.current" : "calibration.status.both",
                    Formats.date(voltageAt, zone),
                    Formats.date(currentAt, zone));
        }
    }

    private final RunRepository runs;
    private final Clock clock;
    private final JdbcClient jdbc;

    Calibrations(RunRepository runs, JdbcClient jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.runs = runs;
        this.clock = clock;
    }

    public Dates latest(Tester tester, int channel) {
        // A tester's clock may run a little ahead.
        return until(
                runs.findCalibrations(new String[] {tester.id()}),
                channel,
                clock.instant().plus(Duration.ofHours(1)),
                Params.NONE);
    }

    /** Returns each tester's latest voltage calibration on any channel, if it has one. */
    public Map<String, Instant> latestVoltageByTester() {
        Map<String, Instant> latest = new HashMap<>();
        jdbc.sql("""
                        SELECT tester_id, max(started_at) FROM run
                        WHERE procedure = 'CALIBRATION' AND outcome = 'COMPLETED' AND params ->> 'quantity' = 'voltage' GROUP BY 1""").query(row -> {
            latest.put(row.getString(1), row.getTimestamp(2).toInstant());
        });
        return latest;
    }

    /** Returns the calibrations in force for a run, except one that the tester has lost, as in a flash erase. */
    public Dates inForceFor(Run run) {
        return requireNonNull(inForceFor(List.of(run)).get(run.id()));
    }

    /** Returns the same for each run, by its id. */
    public Map<Long, Dates> inForceFor(List<Run> tests) {
        String[] testerIds = tests.stream()
                .flatMap(run -> Stream.ofNullable(run.tester()))
                .map(Tester::id)
                .distinct()
                .toArray(String[]::new);
        Map<String, List<Run>> byTester = (testerIds.length == 0 ? List.<Run>of() : runs.findCalibrations(testerIds))
                .stream()
                        .collect(Collectors.groupingBy(
                                each -> requireNonNull(each.tester()).id()));
        Map<Long, Dates> byRun = new HashMap<>();
        for (Run run : tests) {
            Tester tester = run.tester();
            List<Run> counting = (tester == null ? List.<Run>of() : byTester.getOrDefault(tester.id(), List.of()))
                    .stream().filter(calibration -> calibration.mayAffect(run)).toList();
            byRun.put(run.id(), until(counting, requireNonNullElse(run.channel(), 0), run.startedAt(), run.params()));
        }
        return byRun;
    }

    private static Dates until(List<Run> ofTester, int channel, Instant time, Params testerSays) {
        List<Run> newestFirst = ofTester.stream()
                .filter(each -> Objects.equals(each.channel(), channel)
                        && !each.startedAt().isAfter(time))
                .toList();
        return new Dates(
                channel,
                dateOf(Quantity.VOLTAGE, newestFirst, testerSays),
                dateOf(Quantity.CURRENT, newestFirst, testerSays));
    }

    private static @Nullable Instant dateOf(Quantity quantity, List<Run> newestFirst, Params testerSays) {
        return newestFirst.stream()
                .filter(run -> isOf(quantity, run))
                .filter(unused -> testerSays.flag(quantity.calibratedParam(), true))
                .findFirst()
                .map(Run::startedAt)
                .orElse(null);
    }

    public static boolean isOf(Quantity quantity, Run calibration) {
        return calibration.params().text(Params.QUANTITY).equals(Optional.of(quantity.wireName()));
    }
}
