package org.cellbench.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DeliveryCheckTest {
    @Test
    void aChangedValueAndAMissingRowEachCostTheirMessage() {
        RunTemplate template = RunTemplate.discharge();
        SentRun run = new SentRun("t", 1, template, 3);
        IntStream.range(0, 3).forEach(message -> run.takeNext());
        List<String> rows = new ArrayList<>(List.of("a heading"));
        template.readings().stream()
                .limit(30)
                .forEach(each -> rows.add(each.timeMs() / 1e3 + "," + each.millivolts() / 1e3 + ","
                        + each.milliamps() / 1e3 + "," + each.tempDc() / 10.0));
        assertThat(DeliveryCheck.changed(run, String.join("\n", rows))).isZero();

        rows.set(2, rows.get(2).replace(",12.", ",11."));
        rows.remove(30);

        assertThat(DeliveryCheck.changed(run, String.join("\n", rows))).isEqualTo(2);
    }

    @Test
    void aPercentileIsOneOfTheTimings() {
        Timings timings = new Timings();
        IntStream.rangeClosed(1, 200).forEach(ms -> timings.addNanos((201 - ms) * 1_000_000L));

        assertThat(Delay.of(timings)).isEqualTo(new Delay(200, 100.0, 190.0, 198.0, 200.0));
    }
}
