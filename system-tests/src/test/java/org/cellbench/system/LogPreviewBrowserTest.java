package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LogPreviewBrowserTest {
    @ParameterizedTest
    @ValueSource(ints = {360, 1280})
    void allQuestionsAreAskedAtOnceAndWhatIsLeftOutIsNamed(int widthPx, @TempDir Path scratch) throws IOException {
        Path file = Files.writeString(
                scratch.resolve("logger.csv"),
                "Time left,Voltage,Current (ADC),<b>Note\n7200,12.6,600,a\n5400,12.1,600,b\n3600,11.1,600,c\n");
        try (Browser browser = Browser.onTestService()) {
            browser.resize(widthPx, 800);
            browser.open("/import");
            browser.type("#file", file.toString());
            browser.click("#upload");
            browser.awaitText("#unreadable", "is a countdown");
            assertThat(browser.text("#unreadable")).contains("converter's counts");
            browser.assertSound("log-questions");

            browser.type("[name=interval][aria-invalid=true]", "1800");
            browser.type("[name=currentScale][aria-invalid=true]", "0.01");
            browser.click("#read-again");

            browser.awaitText("#segments", "6.000 Ah");
            assertThat(browser.text("#left-out")).contains("\"Time left\", \"<b>Note\"");
            browser.assertSound("log-answered");
            assertThat(browser.consoleErrors()).isEmpty();
        }
    }
}
