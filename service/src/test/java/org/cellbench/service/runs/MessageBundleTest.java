package org.cellbench.service.runs;

import static org.assertj.core.api.Assertions.assertThat;

import java.text.MessageFormat;
import java.util.Locale;
import java.util.ResourceBundle;
import org.cellbench.diagnostics.cranking.Reason;
import org.cellbench.diagnostics.cranking.Verdict;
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

    @ParameterizedTest
    @EnumSource
    void everyVerdictHasANameAToneAndAdvice(Verdict verdict) {
        assertThat(bundle.keySet()).contains("verdict." + verdict, "tone." + verdict, "advice." + verdict);
    }
}
