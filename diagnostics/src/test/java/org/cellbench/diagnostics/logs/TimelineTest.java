package org.cellbench.diagnostics.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.cellbench.diagnostics.logs.Logs.clock;
import static org.cellbench.diagnostics.logs.Logs.read;

import java.io.IOException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.function.Function;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Curves;
import org.cellbench.diagnostics.Sample;
import org.cellbench.diagnostics.analysis.Analysis;
import org.cellbench.diagnostics.segments.Throughput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ten hours at 2 A, timed in awkward ways. */
class TimelineTest {
    private static final Curve CURVE = new Curves().load(600, -2, 12.6, 11).curve();
    private static final ZoneId LONDON = ZoneId.of("Europe/London");

    private static String timed(Function<Double, Object> time) {
        return Logs.write("time,voltage,current", CURVE, s -> time.apply(s.timeS()) + "," + s.volts() + ",2");
    }

    private static String inLondonFrom(String start) {
        return timed(seconds -> LocalDateTime.ofInstant(Instant.parse(start).plusSeconds(seconds.longValue()), LONDON));
    }

    private static void assertWhole(RecordedLog log, String warning) {
        assertThat(log.curve().durationS()).isEqualTo(36_000);
        assertThat(Throughput.of(log.curve()).dischargedAh()).isCloseTo(20, within(1e-9));
        assertThat(Logs.troubles(log).toString()).contains(warning);
    }

    @Test
    void aClockPassesMidnightNoonOrTheHour() throws IOException {
        assertWhole(read(timed(s -> clock((s + 20 * 3600) % 86_400))), "[]");
        assertWhole(read(timed(s -> clock((s + 7 * 3600) % 43_200 + 3600))), "[]");
        assertWhole(read(timed(s -> clock(s + 1800).substring(3) + ".0")), "[]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"2017-03-25T22:00:00Z", "2017-10-28T22:00:00Z"})
    void summerTimeChangesNothingWhereTheZoneIsKnown(String start) throws IOException {
        assertWhole(read(inLondonFrom(start), LogOptions.in(LONDON)), "[]");
    }

    @Test
    void aLoggerThatIgnoresSummerTimeIsLeftAlone() throws IOException {
        assertWhole(
                read(
                        timed(s -> LocalDateTime.parse("2017-03-25T22:00").plusSeconds(s.longValue())),
                        LogOptions.in(LONDON)),
                "[]");
    }

    @Test
    void withoutTheZoneTheChangeIsNamed() throws IOException {
        assertWhole(read(inLondonFrom("2017-10-28T22:00:00Z")), "line 182: repaired, the clock goes back an hour");

        Analysis spring = Analysis.of(read(inLondonFrom("2017-03-25T22:00:00Z")).curve());
        assertThat(spring.totals().dischargedAh()).isCloseTo(20, withinPercentage(0.2));
        assertThat(spring.warnings()).singleElement().asString().contains("left out", "summer time");
    }

    @Test
    void oneWildOrMisplacedTimeBendsNothing() throws IOException {
        assertWhole(read(timed(s -> s == 6000 ? 2e9 : s)), "line 102: skipped");
        assertWhole(read(timed(s -> s == 6000 ? 6060 : s == 6060 ? 6000 : s)), "out of order");
    }

    @Test
    void aStepTimerThatStartsAgainIsCountedOn() throws IOException {
        assertWhole(read(timed(s -> clock(s > 18_000 ? s - 18_000 : s))), "line 303: repaired, the time starts again");
    }

    @Test
    void theWholeTestsTimeBeatsTheStepsTime() throws IOException {
        assertWhole(
                read(Logs.write(
                        "Time,Total Time,Current(A),Voltage(V)",
                        CURVE,
                        s -> clock(s.timeS() % 7200) + "," + clock(s.timeS()) + ",-2," + s.volts())),
                "[]");
    }

    @Test
    void rowsThatShareAStampAreSpreadOverItUnlessItIsTooCoarse() throws IOException {
        assertThat(read(timed(s -> clock(s - s % 300))).curve().timeS(7)).isEqualTo(420);
        assertThatThrownBy(() -> read(timed(s -> clock(s - s % 3600)))).hasMessageContaining("only every 3600 s");
    }

    @Test
    void secondsAreReadWithinEachMinuteOfADate() throws IOException {
        assertThat(
                        read("t;V;A\n25/03/2017 11:59:58,5 PM;12,8;0\n25/03/2017 11:59:59,25 PM;12,5;1\n26/03/2017 12:00:00 AM;12,4;1\n")
                                .curve()
                                .samples())
                .extracting(Sample::timeS)
                .containsExactly(0.0, 0.75, 1.5);
    }

    @Test
    void aClockThatWasSetBackIsRefused() {
        assertThatThrownBy(() -> read(timed(s -> s < 20_000 ? s : s - 9000)))
                .hasMessageContaining("goes back at line 336 and stays back");
    }
}
