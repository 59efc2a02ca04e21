package org.cellbench.service.reports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import com.google.zxing.BinaryBitmap;
import com.google.zxing.DecodeHintType;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.ReaderException;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.qrcode.QRCodeReader;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import javax.imageio.ImageIO;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.apache.pdfbox.text.PDFTextStripper;
import org.cellbench.protocol.Quantity;
import org.cellbench.service.batteries.ScannedTags;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestLogs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The PDFs, read and rendered by another library than the one that wrote them. */
class ReportTest {
    private static final String NAME = "Ação-Аккумулятор";

    private final TestFleet fleet = TestFleet.simulated();

    private record Printed(int pages, String text, BufferedImage firstPage) {
        static Printed from(String route, String language, String saveAs) throws IOException {
            try (PDDocument pdf = Loader.loadPDF(API.download(route, language))) {
                BufferedImage image =
                        new PDFRenderer(pdf).renderImageWithDPI(0, saveAs.startsWith("labels") ? 300 : 100);
                ImageIO.write(
                        image,
                        "png",
                        Files.createDirectories(Path.of("target", "screenshots"))
                                .resolve("pdf-" + saveAs + ".png")
                                .toFile());
                return new Printed(
                        pdf.getNumberOfPages(),
                        new PDFTextStripper().getText(pdf).replaceAll("[\\s\u00a0]+", " "),
                        image);
            }
        }
    }

    @Test
    void aRunsReportHasAllThatAClaimNeedsOnOnePage() throws IOException {
        String tag = fleet.add(
                NAME, Map.of("make", "Тюмень", "model", "Fênix 60", "installedOn", "2025-01-10", "warrantyMonths", 36));
        fleet.send(sketch -> sketch.calibration(Quantity.VOLTAGE, Instant.parse("2025-06-15T12:00:00Z")));
        long id = fleet.test(tag, 1, TestFleet.WORN);
        API.put("/runs/" + id + "/paperwork", "{'asset':'Caminhão № 7','workOrder':'<b>Заказ-42</b> 电'}")
                .json();
        JsonNode result = API.get("/runs/" + id).json().path("result");

        Printed english = Printed.from("/runs/" + id + "/report.pdf", "en", "run");

        assertThat(english.pages()).isEqualTo(1);
        assertThat(english.text())
                .contains(
                        tag,
                        "Тюмень Fênix 60",
                        "Caminhão № 7",
                        "<b>Заказ-42</b> [U+7535]",
                        "Replace the battery",
                        result.at("/reasons/0").asString(),
                        result.path("ccaEstimate") + " A",
                        "10 Jan 2028",
                        "good from 80 %",
                        fleet.shop.tester,
                        "calibrated 15 Jun 2025",
                        "SIMULATED",
                        "Voltage");
        assertThat(Printed.from("/runs/" + id + "/report.pdf", "pt-BR", "run-pt")
                        .text())
                .contains("Troque a bateria", "15/06/2025", "12,65 V");
    }

    @Test
    void aVoidRunWithTheLongestTextsStillFitsAndGivesNoVerdict() throws IOException {
        String wide = "Щ".repeat(100);
        long id = fleet.test(fleet.add("a"), 1, TestFleet.NEW);
        API.post(
                        "/runs/" + id + "/move",
                        Map.of("battery", fleet.add("b", Map.of("make", wide, "model", wide)), "reason", wide + wide))
                .json();
        API.put("/runs/" + id + "/paperwork", "{'asset':'" + wide + "','workOrder':'" + wide + "'}")
                .json();
        API.put("/runs/" + id + "/void", "{'reason':'" + wide + wide + "'}").json();

        Printed report = Printed.from("/runs/" + id + "/report.pdf", "en", "void");

        assertThat(report.pages()).isEqualTo(1);
        assertThat(report.text())
                .contains("was voided", "moved the run", "Printed on")
                .doesNotContain("Return the battery", "CCA estimate,");
    }

    @Test
    void anImportedTestAndARunWithNoSamplesHaveReportsButAnOpenRunHasNone() throws IOException {
        JsonNode imported = API.upload(
                        "/imports/logs?name=x.csv&battery=" + fleet.add("a"),
                        TestLogs.discharge("2024-03-01T08:00", 3, 58.5).getBytes(UTF_8))
                .json();
        assertThat(Printed.from("/runs/" + imported.path("id") + "/report.pdf", "en", "capacity")
                        .text())
                .contains("It gave 58.5 Ah", "x.csv", "Imported by admin")
                .doesNotContain("SIMULATED");

        fleet.shop.send(fleet.shop.start(1, "1", "charge", ""));
        String route = "/runs/" + API.onlyRun(fleet.shop.tag).path("id") + "/report.pdf";
        assertThat(API.get(route).problem(409)).contains("still open");
        fleet.shop.send(fleet.shop.message(2, "1", "'type':'end','outcome':'fault','reason':'too_hot'"));
        assertThat(Printed.from(route, "en", "fault").text()).contains("No verdict", "Let things cool");
    }

    @Test
    void theFleetReportIsOfItsSiteAndWorksOnAnEmptyOne() throws IOException {
        assertThat(Printed.from("/reports/fleet.pdf?site=" + fleet.shop.site, "en", "fleet-empty")
                        .text())
                .contains("Batteries in service or in stock: 0");
        String tag = fleet.add(NAME);
        fleet.test(tag, 70, TestFleet.NEW);
        fleet.test(tag, 1, TestFleet.WORN);

        assertThat(Printed.from("/reports/fleet.pdf?tempC=-10&site=" + fleet.shop.site, "pt-BR", "fleet")
                        .text()
                        .replace(" ", ""))
                .contains("Bateriasemserviçoouemestoque:1", "Trocar1", NAME, "a-10°C", "SIMULADO");
    }

    @ParameterizedTest
    @CsvSource({"a4,23", "letter,29"})
    void aLabelsCodeIsItsBatterysAddress(String paper, int used) throws IOException, ReaderException {
        String tag = fleet.add("12/3 +" + NAME);
        fleet.add("z");

        Printed sheets = Printed.from(
                "/reports/labels.pdf?site=" + fleet.shop.site + "&paper=" + paper + "&used=" + used,
                "en",
                "labels-" + paper);

        BufferedImage page = sheets.firstPage();
        int[] pixels = page.getRGB(0, 0, page.getWidth(), page.getHeight(), null, 0, page.getWidth());
        String code = new QRCodeReader()
                .decode(
                        new BinaryBitmap(
                                new HybridBinarizer(new RGBLuminanceSource(page.getWidth(), page.getHeight(), pixels))),
                        Map.of(DecodeHintType.TRY_HARDER, true))
                .getText();
        assertThat(sheets.pages()).isEqualTo(2);
        assertThat(code).startsWith("https://cellbench.example/batteries/");
        assertThat(ScannedTags.tagIn(code)).isEqualTo(tag);
    }
}
