package org.cellbench.diagnostics.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Curves;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MinutesLeftTest {
    private static List<ReferenceCurve> references(Curves... all) {
        return Stream.of(all)
                .flatMap(each -> ReferenceCurve.allIn(each.curve(), each.segments(), 8).stream())
                .toList();
    }

    /** 30 Ah at 10 A and 24 Ah at 30 A, each in a straight line from 12.9 V. */
    private static final MinutesLeft MODEL = MinutesLeft.from(
                    references(
                            new Curves().load(48, -30, 12.9, 10.5),
                            new Curves().load(10, -29, 12.9, 10.5),
                            new Curves().load(180, -10, 12.9, 10.5)),
                    10.5,
                    38.0)
            .orElseThrow();

    @Test
    void theChargeLeftIsInterpolatedAndTheSimplerMethodsStandBeside() {
        Estimate estimate = MODEL.at(20, 11.7, 14.0);

        assertThat(estimate.minutes()).isCloseTo(13.5 / 20 * 60, within(1e-6));
        assertThat(estimate.linearMinutes()).isCloseTo((90 + 24) / 2.0, within(1e-6));
        assertThat(estimate.coulombMinutes()).isCloseTo(72, within(1e-6));
        assertThat(MODEL.peukert().orElseThrow().exponent())
                .isCloseTo(Math.log(180 / 48.0) / Math.log(3), within(1e-9));
        assertThat(MODEL.at(30, null, null).peukertMinutes()).isCloseTo(48, within(1e-6));
        assertThat(estimate.extrapolated()).isFalse();
        assertThat(MODEL.at(20, 11.7, null).coulombMinutes()).isNull();
    }

    @ParameterizedTest
    @CsvSource({"9.4,12,true", "9.6,12,false", "31.4,12,false", "31.6,12,true", "20,13,true", "20,10,false"})
    void outsideTheCurvesItSaysSo(double amps, double volts, boolean extrapolated) {
        assertThat(MODEL.at(amps, volts, null).extrapolated()).isEqualTo(extrapolated);
        assertThat(MODEL.at(amps, 10.4, null).minutes()).isZero();
    }

    @Test
    void aFewPointsTypedFromADataSheetAreACurve() {
        MinutesLeft model = MinutesLeft.from(references(new Curves().every(3600).load(240, -5, 12.5, 10.5)), 10.5, null)
                .orElseThrow();

        assertThat(model.at(5, 12.25, null).minutes()).isCloseTo(210, within(1e-6));
    }

    @Test
    void aPartialUnsteadyOrBrokenDischargeIsNoReference() {
        assertThat(MinutesLeft.from(
                        references(
                                new Curves().load(60, -20, 12.8, 11),
                                new Curves().load(30, -10, 12.8, 12).load(30, -20, 11.8, 10.5),
                                new Curves().load(30, -10, 12.8, 12).silence(30).load(30, -10, 11.3, 10.5)),
                        10.5,
                        null))
                .isEmpty();
    }

    @Test
    void theTestersTableHoldsTheChargeLeftByAscendingCurrent() {
        ChargeLeftTable table = ChargeLeftTable.of(MODEL).orElseThrow();

        assertThat(table.ma()).containsExactly(10_000L, 30_000L);
        assertThat(table.mv()).hasSize(24).startsWith(10_500L, 10_604L).endsWith(12_900L);
        assertThat(table.mah().get(1)).startsWith(0L, 1040L).endsWith(24_000L).isSorted();
    }

    @Test
    void ofManyCurvesTheTableKeepsTheSlowestAndTheFastest() {
        Curves[] six = IntStream.of(1, 2, 4, 8, 16, 32)
                .mapToObj(amps -> new Curves().load(60, -amps, 12.9, 10.5))
                .toArray(Curves[]::new);

        assertThat(ChargeLeftTable.of(
                                MinutesLeft.from(references(six), 10.5, null).orElseThrow())
                        .orElseThrow()
                        .ma())
                .containsExactly(1000L, 4000L, 8000L, 32_000L);
    }
}
