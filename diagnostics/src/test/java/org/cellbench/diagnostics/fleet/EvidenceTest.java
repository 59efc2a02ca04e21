package org.cellbench.diagnostics.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.cellbench.diagnostics.banks.CellState;
import org.cellbench.diagnostics.banks.Finding;
import org.cellbench.diagnostics.capacity.CapacityVerdict;
import org.cellbench.diagnostics.cranking.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvidenceTest {
    private static final Instant TESTED = Instant.parse("2026-01-01T10:00:00Z");

    @ParameterizedTest
    @CsvSource({
        "GOOD,12.61,,false,false,SOUND,GOOD,60",
        "GOOD,12.60,,false,false,SOUND,GOOD,30",
        "MARGINAL,12.70,,false,false,MARGINAL,WATCH,30",
        "GOOD,12.70,WATCH,false,false,CAPACITY_WATCH,WATCH,30",
        ",,GOOD,false,false,SOUND,GOOD,60",
        "GOOD,12.70,REPLACE,true,false,CAPACITY_LOST,REPLACE,",
        "REPLACE,12.70,GOOD,true,true,TOO_WEAK,REPLACE,",
        "BAD_CELL,10.50,,true,false,BAD_CELL,REPLACE,",
        "CHARGE_AND_RETEST,12.00,,false,true,TOO_FLAT,UNKNOWN,30",
        "CHARGE_AND_RETEST,12.00,,true,false,CHARGED,UNKNOWN,30",
        "GOOD_RECHARGE,12.30,,false,false,LOW_CHARGE,GOOD,30",
        "GOOD_RECHARGE,12.30,,true,false,SOUND,GOOD,30",
        "GOOD,12.70,,false,true,INVALID_TEST,GOOD,60",
        "NEEDS_RATING,12.70,,false,false,NEEDS_RATING,UNKNOWN,60"
    })
    void theLatestResultsSetTheTaskAndTheRetest(
            Verdict verdict,
            Double restVolts,
            CapacityVerdict capacity,
            boolean charged,
            boolean invalid,
            Cause cause,
            Health health,
            Integer days) {
        Evidence evidence = new Evidence(verdict, restVolts, capacity, null, charged, invalid, TESTED);

        assertThat(evidence.cause()).isEqualTo(cause);
        assertThat(evidence.health()).isEqualTo(health);
        assertThat(evidence.retestAt(RetestRule.DEFAULT))
                .isEqualTo(days == null ? null : TESTED.plus(Duration.ofDays(days)));
    }

    @Test
    void aChargeIsNoTest() {
        Evidence evidence = new Evidence(null, null, null, null, true, false, null);

        assertThat(evidence.cause().task()).isEqualTo(Task.NEVER_TESTED);
        assertThat(evidence.retestAt(RetestRule.DEFAULT)).isNull();
    }

    @ParameterizedTest
    @CsvSource({
        "RESISTANCE_FAILED,false,CELL_FAILED",
        "BELOW_BANK,false,CELL_LOW",
        "BELOW_BANK,true,CELL_SUSPECT",
        "RESISTANCE_RISEN,false,CELL_SUSPECT"
    })
    void aCellIsJudgedByItsBank(Finding finding, boolean charged, Cause cause) {
        CellState cell = new CellState(1, List.of(), List.of(finding));

        assertThat(new Evidence(null, null, null, cell, charged, false, TESTED).cause())
                .isEqualTo(cause);
    }
}
