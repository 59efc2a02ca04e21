package org.cellbench.service.results.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.cellbench.diagnostics.Curve;
import org.cellbench.protocol.Params;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.results.RunGrader;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.runs.Run;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.junit.jupiter.api.Test;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.databind.JsonNode;

/** No class of the service knows {@link MeterKind}, and yet its results are shown and counted everywhere. */
class NewKindTest {
    private final TestFleet fleet = new TestFleet();
    private final String tag = fleet.add("a");

    private static <T> T bean(Class<T> type) {
        return TestService.CONTEXT.getBean(type);
    }

    private long type(long cca) {
        try (Caller.Scope unused = Caller.ALL_SITES.enter()) {
            return bean(TransactionTemplate.class).execute(status -> {
                Run run = Run.typed(
                        bean(Batteries.class).require(tag),
                        Procedure.MONITOR,
                        Params.NONE.with(MeterKind.CCA, cca),
                        "ana",
                        Instant.now());
                bean(RunGrader.class).add(run, new Curve(List.of()));
                return run.id();
            });
        }
    }

    @Test
    void aTypedRunWithNoSamplesGetsItsResultInTheApiPagesListsAndReport() throws IOException {
        long id = type(250);

        JsonNode run = StoredRuns.run(id);
        assertThat(Stream.of("/state", "/sampleCount", "/ranBy", "/result/verdict", "/result/ccaEstimate")
                        .map(field -> run.at(field).asString()))
                .containsExactly("complete", "0", "ana", "REPLACE", "250");
        assertThat(fleet.values("/runs?verdict=replace", "id")).containsExactly(String.valueOf(id));
        assertThat(API.get("/exports/runs.csv?site=" + fleet.shop.site).text())
                .contains("Replace,250")
                .doesNotContain("Imported");
        Session viewer = TestUser.of(API, "viewer").session();
        assertThat(viewer.get("/runs/" + id).body())
                .contains("<h2>Replace</h2>", "The meter read 250 A.", "Good from 400 A", "meter/1");
        assertThat(viewer.get("/batteries/" + tag).body()).contains("<h2>Replace</h2>");
        try (PDDocument report = Loader.loadPDF(API.download("/runs/" + id + "/report.pdf", "en"))) {
            assertThat(new PDFTextStripper().getText(report)).contains("Replace", "The meter read 250 A.");
        }
    }

    @Test
    void itsVerdictReachesTheWorkListAndTheAlertsAndFollowsCorrections() {
        String other = fleet.add("b");
        long id = type(250);
        assertThat(fleet.task(tag)).isEqualTo("REPLACE");
        assertThat(StoredRuns.alerts(tag)).containsExactly("REPLACE");

        API.post("/runs/" + id + "/move", Map.of("battery", other)).json();
        assertThat(List.of(fleet.task(tag), fleet.task(other))).containsExactly("NEVER_TESTED", "REPLACE");

        StoredRuns.markVoid(id);
        assertThat(fleet.task(other)).isEqualTo("NEVER_TESTED");
    }
}
