package org.cellbench.diagnostics.capacity;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;
import org.junit.jupiter.api.Test;

class ChargeLeftTableTest {
    /** Falls in a straight line from 12.8 V to {@code endVolts}. */
    private static Curve discharge(IntFunction<Double> ampsAtMinute, int minutes, double endVolts) {
        return new Curve(IntStream.rangeClosed(-1, minutes)
                .mapToObj(i -> new Sample(i * 60, 12.8 - (12.8 - endVolts) * i / minutes, -ampsAtMinute.apply(i), 25))
                .toList());
    }

    @Test
    void holdsTheChargeLeftOnEachCurveByAscendingCurrent() {
        ChargeLeftTable table = ChargeLeftTable.of(
                        List.of(
                                discharge(i -> 30.0, 46, 10.5),
                                discharge(i -> 29.0, 10, 10.5),
                                discharge(i -> 15.0, 115, 10.5)),
                        10.5)
                .orElseThrow();

        assertThat(table.ma()).containsExactly(15_000L, 30_000L);
        assertThat(table.mv()).hasSize(24).startsWith(10_500L, 10_600L).endsWith(12_800L);
        assertThat(table.mah().get(0)).startsWith(0L, 1250L).endsWith(28_750L);
        assertThat(table.mah().get(1)).startsWith(0L, 1000L).endsWith(23_000L);
    }

    @Test
    void aHigherCutoffUsesOnlyTheCurveAboveIt() {
        assertThat(ChargeLeftTable.of(List.of(discharge(i -> 30.0, 46, 10.5)), 11.8)
                        .orElseThrow()
                        .mah()
                        .get(0))
                .endsWith(10_000L);
    }

    @Test
    void aPartialOrUnsteadyDischargeIsNoReference() {
        assertThat(ChargeLeftTable.of(
                        List.of(
                                discharge(i -> 20.0, 60, 11),
                                discharge(i -> i < 30 ? 10.0 : 20.0, 60, 10.5),
                                new Curve(List.of())),
                        10.5))
                .isEmpty();
    }
}
