package org.cellbench.edge.classic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Reading;
import org.cellbench.protocol.StopAim;
import org.cellbench.protocol.TesterCommand;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.protocol.UpMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** On a clock that the test turns. ClassicLinkTest has the real port. */
class ClassicTesterTest implements ClassicTester.Effects {
    private static final Params CAR = Params.NONE.withBattery("flooded", 6, 60);

    private ClassicTester tester = new ClassicTester("b", Caution.NONE, this);
    private Caution kept = Caution.NONE;
    private boolean diskWorks = true;
    private final List<String> orders = new ArrayList<>();
    private final List<UpMessage> messages = new ArrayList<>();
    private TesterStatus status = TesterStatus.OFFLINE;
    private long nowMs;
    private double tempC = 24.8;

    @Override
    public void write(String order) {
        orders.add(order);
    }

    @Override
    public void publish(UpMessage message) {
        messages.add(message);
    }

    @Override
    public void report(TesterStatus newStatus) {
        status = newStatus;
    }

    @Override
    public boolean keep(Caution caution) {
        kept = diskWorks ? caution : kept;
        return diskWorks;
    }

    /** As after kill -9: only what was kept is left. */
    private void restart() {
        tester = new ClassicTester("b", kept, this);
        nowMs = 0;
        orders.clear();
    }

    /** Ten readings a second, each with this status unless that is 0. */
    private void chatter(double seconds, int code, double volts, double amps) {
        for (int i = 0; i < Math.round(seconds * 10); i++) {
            nowMs += 100;
            tester.onLine(
                    String.format(Locale.ROOT, "Corrente: %f, Tensao: %f, Temperatura: %f", amps, volts, tempC), nowMs);
            tester.onLine(code == 0 ? "Aguardando comando" : code + " 0.000000 11.3 24.8 ", nowMs);
            tester.onTick(nowMs);
            tester.keepCaution(nowMs);
        }
    }

    private String send(Function<TesterCommand.Envelope, TesterCommand> command) {
        tester.onCommand(command.apply(new TesterCommand.Envelope("c" + nowMs, 0, "b", nowMs + 5000)), 0, nowMs);
        tester.onTick(nowMs);
        return status.reply().result();
    }

    private String start(Procedure procedure, Params params, double restVolts) {
        chatter(0.1, 0, restVolts, 0);
        String reply = send(envelope -> envelope.start(procedure, "A", params));
        chatter(1, 0, restVolts, 0);
        return reply;
    }

    private String ending() {
        return messages.get(messages.size() - 1) instanceof UpMessage.End end
                ? end.outcome() + " " + end.reason()
                : "open";
    }

    private List<Reading> readings(String phase) {
        return messages.stream()
                .flatMap(message -> message instanceof UpMessage.Samples group && phase.equals(group.phase())
                        ? group.readings().stream()
                        : Stream.empty())
                .toList();
    }

    private String phase() {
        return status.channels().get(0).phase();
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 20, 30, 40, 50, 60, 70, 90})
    void theLoadIsToldByTheVoltageWhateverStatusIsLeftOver(int stale) {
        start(Procedure.LOAD_TEST, CAR, 12.7);
        chatter(0.5, stale, 12.7, 0);
        chatter(0.5, stale, 11.55, 0);
        chatter(14.5, 50, 11.55, 0);
        chatter(0.5, 50, 12.2, 0);
        chatter(5, 40, 12.4, 0);

        assertThat(orders).containsExactly("7");
        assertThat(readings("load")).hasSize(150).allMatch(each -> each.milliamps() == -140_000);
        assertThat(readings("recovery")).isNotEmpty().allMatch(each -> each.milliamps() == 0);
        assertThat(ending()).isEqualTo("COMPLETED null");
        assertThat(start(Procedure.LOAD_TEST, CAR, 12.6)).isEqualTo("cooling");
        chatter(39, 0, 12.6, 0);
        assertThat(phase()).isEqualTo("idle");
    }

    @ParameterizedTest
    @CsvSource({"4,1", "7.2,1", "7.8,2", "35,5", "36,6", "61,8", "180,8"})
    void theRatingChoosesTheClass(double ah, String order) {
        start(Procedure.LOAD_TEST, Params.NONE.withBattery("agm", 6, ah), 12.7);
        assertThat(orders).containsExactly(order);
    }

    @ParameterizedTest
    @CsvSource({
        "12.7,60,REFUSED tester_busy,7",
        "12.7,70,REFUSED tester_refused,7",
        "12.7,20,FAULT no_response,7 10",
        "12.1,0,REFUSED voltage_low,''",
        "0.2,0,REFUSED no_battery,''"
    })
    void aTestThatDoesNotBeginSaysWhy(double volts, int code, String ending, String sent) {
        start(Procedure.LOAD_TEST, CAR, volts);
        chatter(5, code, volts, 0);

        assertThat(ending()).isEqualTo(ending);
        assertThat(String.join(" ", orders)).isEqualTo(sent);
    }

    @ParameterizedTest
    @CsvSource({
        "stop,STOPPED stop_requested",
        "hot,FAULT too_hot",
        "off,FAULT tester_stopped",
        "reset,FAULT power_lost",
        "silence,FAULT link_lost"
    })
    void aLoadThatIsCutShortEndsWithAllOff(String event, String ending) {
        start(Procedure.LOAD_TEST, CAR, 12.7);
        chatter(5, 50, 11.3, 0);
        switch (event) {
            case "stop" -> send(envelope -> TesterCommand.stop("s", 0));
            case "hot" -> tempC = 50;
            case "off" -> chatter(0.1, 10, 12.2, 0);
            case "reset" -> tester.onLine("rst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)", nowMs);
            default -> tester.onTick(nowMs += 3100);
        }
        chatter(0.2, 0, 11.3, 0);

        assertThat(ending()).isEqualTo(ending);
        assertThat(orders).containsExactly("7", "10");
        assertThat(phase()).isEqualTo("cooldown");
    }

    @Test
    void aLoadThatNeverOpensRaisesAnAlarmUntilTheClampsAreOff() {
        start(Procedure.LOAD_TEST, CAR, 12.7);
        chatter(15, 50, 11.3, 0);
        chatter(60, 40, 11.2, 0);

        assertThat(orders).containsExactly("7", "10", "10");
        assertThat(ending()).isEqualTo("FAULT relay_welded");
        assertThat(status.channels().get(0).fault()).isEqualTo("relay_welded");
        chatter(5, 0, 0, 0);
        assertThat(phase()).isEqualTo("idle");
    }

    @Test
    void anAlarmOutlastsRestartsUntilTheClampsAreOff() {
        start(Procedure.LOAD_TEST, CAR, 12.7);
        chatter(70, 50, 11.3, 0);
        restart();
        restart();
        chatter(60, 0, 11.1, 0);

        assertThat(status.channels().get(0).fault()).isEqualTo("relay_welded");
        assertThat(start(Procedure.CHARGE, CAR, 11.1)).isEqualTo("alarm");
        chatter(2, 0, 0, 0);
        restart();
        assertThat(start(Procedure.LOAD_TEST, CAR, 12.7)).isEqualTo("accepted");
    }

    /** It is killed just after the order, under the load, in the recovery, and in the cool-down. */
    @ParameterizedTest
    @CsvSource({"0,0", "5,0", "15,2", "15,40"})
    void aRestartOwesAWholeCoolDownAndLeavesTheFanOn(double loadSeconds, double secondsAfter) {
        start(Procedure.LOAD_TEST, CAR, 12.7);
        chatter(loadSeconds, 50, 11.3, 0);
        chatter(secondsAfter, 0, 12.3, 0);
        restart();
        chatter(43, 0, 12.3, 0);

        assertThat(start(Procedure.LOAD_TEST, CAR, 12.5)).isEqualTo("cooling");
        chatter(3, 0, 12.5, 0);
        assertThat(orders).isEmpty();
        restart();
        chatter(0.1, 0, 12.5, 0);
        assertThat(phase()).isEqualTo("idle");
    }

    @ParameterizedTest
    @CsvSource({"5,12.2,cooldown", "5,11.2,alarm", "0,12.2,cooldown", "0,11.2,alarm"})
    void aLoadThatOutlastsARestartIsSwitchedOffAndWatchedUntilItOpens(double loadSeconds, double volts, String phase) {
        start(Procedure.LOAD_TEST, CAR, 12.7);
        chatter(loadSeconds, 50, 11.3, 0);
        restart();
        chatter(0.5, 0, 11.25, 0);
        assertThat(orders).containsExactly("10");
        chatter(44, 0, volts, 0);

        assertThat(phase()).isEqualTo(phase);
    }

    @ParameterizedTest
    @CsvSource({"stop,12.2,cooldown", "stop,11.3,alarm", "unplug,12.2,cooldown", "unplug,11.3,alarm"})
    void aLoadThatIsCutShortIsWatchedUntilItOpens(String event, double volts, String phase) {
        start(Procedure.LOAD_TEST, CAR, 12.7);
        chatter(5, 50, 11.3, 0);
        if (event.equals("stop")) {
            send(envelope -> TesterCommand.stop("s", 0));
        } else {
            tester.onUnplugged(nowMs);
            nowMs += 10_000;
        }
        chatter(1, 0, 11.3, 0);
        chatter(44, 0, volts, 0);

        assertThat(phase()).isEqualTo(phase);
    }

    @Test
    void noLoadClosesUntilTheSpoolHasNotedIt() {
        diskWorks = false;
        start(Procedure.LOAD_TEST, CAR, 12.7);

        assertThat(ending()).isEqualTo("REFUSED spool_failed");
        assertThat(orders).isEmpty();
    }

    @Test
    void aStopSparesALaterRunAndIsObeyedWhenItComesBetterAimed() {
        chatter(1, 0, 12, 0);
        StopAim early = StopAim.at(0, status, 0, List.of());
        start(Procedure.CHARGE, CAR, 12);
        chatter(2, 80, 13.5, 4);

        assertThat(early.find(status, 3_100)).isEqualTo(StopAim.Finding.REPLACED);
        assertThat(send(envelope -> early.command("s"))).isEqualTo("expired");
        assertThat(orders).containsExactly("9");
        assertThat(send(envelope -> early.seenIn(status).command("s"))).isEqualTo("accepted");
        assertThat(orders).containsExactly("9", "10");
    }

    @Test
    void aChargeThatIgnoresAllOffIsNotShownAsReady() {
        start(Procedure.CHARGE, CAR, 12);
        chatter(2, 80, 13.5, 4);
        send(envelope -> TesterCommand.stop("s", 0));
        chatter(7, 80, 13.5, 4);

        assertThat(orders).containsExactly("9", "10", "10", "10");
        assertThat(phase()).isEqualTo("switching_off");
        chatter(4, 10, 13, 0);
        assertThat(phase()).isEqualTo("idle");
    }

    @Test
    void aChargeIgnoresTheLastRunsChargedAndIsThinned() {
        assertThat(start(Procedure.CHARGE, Params.NONE.withBattery("gel", 6, 60), 12))
                .isEqualTo("unsupported_battery");
        start(Procedure.CHARGE, CAR, 12);
        chatter(1, 90, 12, 0);
        chatter(600, 80, 13.5, 4);
        assertThat(ending()).isEqualTo("open");
        chatter(0.1, 90, 13.5, 4);

        assertThat(orders).containsExactly("9");
        assertThat(ending()).isEqualTo("COMPLETED null");
        assertThat(readings("charging")).hasSizeBetween(120, 135).allMatch(each -> each.milliamps() == 4000);
    }

    @ParameterizedTest
    @CsvSource({"false,STOPPED stop_requested", "true,FAULT link_lost"})
    void aChargeThatIsCutShortKeepsItsLastReadings(boolean unplugged, String ending) {
        start(Procedure.CHARGE, CAR, 12);
        chatter(10, 80, 13.5, 4);
        if (unplugged) {
            tester.onUnplugged(nowMs);
        } else {
            send(envelope -> TesterCommand.stop("s", 0));
        }

        assertThat(ending()).isEqualTo(ending);
        assertThat(readings("charging")).last().extracting(Reading::timeMs).isEqualTo(11_000L);
    }

    @Test
    void aChargeThatNobodyStartedHereIsSwitchedOff() {
        chatter(1, 80, 13.5, 4);
        assertThat(orders).containsExactly("10");
    }

    @Test
    void aLateOrRepeatedStartClosesNothing() {
        chatter(10, 0, 12.7, 0);
        assertThat(send(envelope ->
                        new TesterCommand.Envelope("late", 0, "b", 9_999).start(Procedure.LOAD_TEST, "A", CAR)))
                .isEqualTo("expired");
        send(envelope -> new TesterCommand.Envelope("late", 0, "b", 15_000).start(Procedure.LOAD_TEST, "A", CAR));
        chatter(2, 0, 12.7, 0);

        assertThat(orders).isEmpty();
    }

    @Test
    void noCutOfALineGivesAWrongValue() {
        String whole = "Corrente: 0.000000, Tensao: 12.640000, Temperatura: 24.800000";
        Reading right = new Reading(0, 12_640, 0, 248);
        for (int cut = 0; cut < whole.length(); cut++) {
            String head = whole.substring(0, cut);
            assertThat(ClassicLine.telemetry(head, 0)).isEmpty();
            assertThat(ClassicLine.telemetry(head + whole, 0)).contains(right);
            assertThat(ClassicLine.telemetry(head + "50 0.000000 11.3 24.8 ", 0)
                            .filter(each -> each.millivolts() != 12_640 || each.tempDc() != 248))
                    .isEmpty();
            assertThat(ClassicLine.status(head + "50 0.000000 11.3 24.8 ")).hasValue(50);
            assertThat(ClassicLine.status(head)).isEmpty();
        }
        assertThat(ClassicLine.telemetry(whole.replace("24.800000", "nan"), 0)
                        .orElseThrow()
                        .tempDc())
                .isNull();
    }
}
