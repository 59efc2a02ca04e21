package org.cellbench.service.warranty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Map;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.cellbench.service.testing.StoredRuns;
import org.cellbench.service.testing.TestFleet;
import org.junit.jupiter.api.Test;

class ClaimTest {
    private final TestFleet fleet = new TestFleet();

    private String installed(String name, int warrantyMonths) {
        return fleet.add(
                name,
                Map.of(
                        "installedOn",
                        LocalDate.now(ZoneOffset.UTC).minusMonths(14).toString(),
                        "warrantyMonths",
                        warrantyMonths,
                        "price",
                        180,
                        "make",
                        "Fictiva"));
    }

    @Test
    void onlyAFailureWithinTheWarrantyThatStillStandsIsListed() {
        fleet.typeCca(installed("within", 12), 90, 200);
        fleet.typeCca(installed("after", 12), 30, 200);
        fleet.typeCca(fleet.add("no-warranty"), 1, 200);
        fleet.type(installed("flat", 24), 1, "conductance_test", "'restVolts':12.0,'cca':200");
        StoredRuns.markVoid(fleet.typeCca(installed("void", 24), 1, 200));
        String cleared = installed("cleared", 24);
        fleet.typeCca(cleared, 9, 200);
        fleet.typeCca(cleared, 1, 480);
        fleet.test(installed("by-tester", 24), 1, TestFleet.WORN);
        API.put("/batteries/" + fleet.tag("within") + "/retirement", "{}").json();

        assertThat(fleet.values("/warranty-claims", "tag")).containsExactlyInAnyOrder("within", "by-tester");
        assertThat(API.get("/batteries/" + fleet.tag("after") + "/claim.pdf").problem(409))
                .contains("within its warranty");
        API.put("/batteries/" + cleared + "/claim", "{'outcome':'sent'}").problem(409);
    }

    @Test
    void theSheetHoldsTheEvidenceAndTheOutcomeIsKept() throws IOException {
        String tag = installed("a", 24);
        fleet.typeCca(tag, 200, 470);
        long failure = fleet.type(tag, 1, "conductance_test", "'restVolts':12.65,'cca':255,'instrument':'Blue one'")
                .path("id")
                .asLong();

        API.put("/batteries/" + tag + "/claim", "{'outcome':'accepted','reference':'RMA-7','credit':90.25}")
                .json();
        try (PDDocument pdf = Loader.loadPDF(API.download("/batteries/" + tag + "/claim.pdf", "en"))) {
            assertThat(pdf.getNumberOfPages()).isOne();
            assertThat(new PDFTextStripper().getText(pdf))
                    .contains(tag, "Fictiva", "Blue one", "255", "470", "12.65", "180.00", "RMA-7");
        }
        assertThat(API.get("/exports/warranty-claims.csv?site=" + fleet.shop.site)
                        .ok())
                .contains("Accepted", "RMA-7", "90.25");
        assertThat(fleet.list("/warranty-claims?outcome=unclaimed")).isEmpty();
        API.put("/batteries/" + tag + "/claim", "{'outcome':'won'}").problem(400);

        StoredRuns.markVoid(failure);
        assertThat(fleet.values("/warranty-claims", "outcome")).containsExactly("ACCEPTED");
    }
}
