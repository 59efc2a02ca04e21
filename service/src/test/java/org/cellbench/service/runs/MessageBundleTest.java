package org.cellbench.service.runs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.MessageFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ResourceBundle;
import org.cellbench.diagnostics.banks.Finding;
import org.cellbench.diagnostics.banks.Measure;
import org.cellbench.diagnostics.capacity.CapacityReason;
import org.cellbench.diagnostics.capacity.CapacityVerdict;
import org.cellbench.diagnostics.cranking.Reason;
import org.cellbench.diagnostics.cranking.Verdict;
import org.cellbench.diagnostics.segments.Stage;
import org.cellbench.diagnostics.trends.Forecast;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MessageBundleTest {
    private final ResourceBundle bundle = ResourceBundle.getBundle("messages", Locale.ROOT);

    @ParameterizedTest
    @EnumSource
    void everyReasonHasWords(Reason.Code code) {
        assertThat(MessageFormat.format(bundle.getString("reason." + code), 1.0, 2.0))
                .endsWith(".")
                .doesNotContain("{");
    }

    @Test
    void everyDiagnosticCodeHasWords() {
        Map<String, Enum<?>[]> byPrefix = Map.of(
                "capacityVerdict",
                CapacityVerdict.values(),
                "capacityAdvice",
                CapacityVerdict.values(),
                "capacityReason",
                CapacityReason.Code.values(),
                "stage",
                Stage.Name.values(),
                "outlook",
                Forecast.Outlook.values(),
                "finding",
                Finding.values(),
                "measure",
                Measure.values(),
                "timeSource",
                TimeSource.values());

        byPrefix.forEach((prefix, codes) -> assertThat(codes)
                .allSatisfy(code -> assertThat(MessageFormat.format(bundle.getString(prefix + "." + code), 1, 2, 3))
                        .doesNotContain("{")));
    }

    /** The firmware's tests check that this list is the core's own. */
    @Test
    void everyFaultReplyAndPhaseOfTheFirmwareHasWords() throws IOException {
        List<String> keys = Files.readAllLines(Path.of("../protocol/examples/vocabulary.txt")).stream()
                .map(line -> line.replace("reason ", "testerReason ").replace(' ', '.'))
                .toList();

        assertThat(bundle.keySet()).containsAll(keys);
        assertThat(keys)
                .filteredOn(key -> key.startsWith("testerReason.") && !key.endsWith("stop_requested"))
                .hasSizeGreaterThan(20)
                .allSatisfy(key -> assertThat(bundle.getString(key))
                        .as("a cause, then what to do")
                        .matches(".+\\. .+\\."));
    }

    @ParameterizedTest
    @EnumSource
    void everyVerdictHasANameAToneAndAdvice(Verdict verdict) {
        assertThat(bundle.keySet()).contains("verdict." + verdict, "tone." + verdict, "advice." + verdict);
    }
}
