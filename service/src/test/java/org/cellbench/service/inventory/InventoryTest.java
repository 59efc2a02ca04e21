package org.cellbench.service.inventory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class InventoryTest {
    private final Workshop shop = new Workshop();

    private Api.Reply upload(byte[] file, String options) {
        return API.upload("/imports/batteries?site=" + shop.site + options, file);
    }

    /** A # in the text stands for the site, since tags are unique across sites. */
    private byte[] csv(String text, Charset charset) {
        return text.replace("#", shop.site).getBytes(charset);
    }

    private Api.Reply upload(String text) {
        return upload(csv(text, UTF_8), "");
    }

    private List<JsonNode> batteries() {
        return API.items("/batteries?site=" + shop.site);
    }

    private static String fields(JsonNode battery, String names) {
        return Stream.of(names.split(" ", -1))
                .map(name -> battery.path(name).asString("-"))
                .collect(Collectors.joining("|"));
    }

    private static String counts(Api.Reply reply) {
        return fields(reply.json(), "created updated unchanged");
    }

    @ParameterizedTest
    @ValueSource(strings = {"windows-1252", "UTF-8", "UTF-16"})
    void aBrazilianSpreadsheetIsReadAsItIsKeptAndIsHarmlessToRepeat(String charset) {
        byte[] file = csv("""
                Controle de baterias - Garagem São João;;;;;;;;
                ;;;;;;;;
                VEÍCULO;Marca;Tensão;Nº da bateria;CAPACIDADE;CCA (EN);Tipo;Data de instalação;Garantia;Preço;Prateleira
                Ônibus 7;Ação;12V;00#1;60Ah;1.000;Chumbo-ácido;03/04/2024;2 anos;450,00;B2

                ;;6 v;00#2;7,2;-;VRLA;;18;
                Total;;;;;;;;;450,00
                """, Charset.forName(charset));

        JsonNode preview =
                API.upload("/imports/batteries/preview?site=" + shop.site, file).json();
        assertThat(preview.path("warnings").toString()).contains("not read: Prateleira", "totals: 7");
        assertThat(batteries()).isEmpty();
        assertThat(counts(upload(file, ""))).isEqualTo("2|0|0");
        assertThat(counts(upload(file, ""))).isEqualTo("0|0|2");
        assertThat(batteries().stream()
                        .map(each -> fields(
                                        each,
                                        "tag chemistry cells ratedAh ratedCca ccaStandard make asset installedOn warrantyMonths")
                                .replace(shop.site, "#")))
                .containsExactly(
                        "00#1|flooded|6|60.0|1000|EN|Ação|Ônibus 7|2024-04-03|24", "00#2|agm|3|7.2|-|-|-|-|-|18");
    }

    @Test
    void aWorkbooksTagsKeepTheZerosThatItShows() throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(file, "test", "1.0")) {
            book.newWorksheet("Read me").value(0, 0, "Our batteries are on the next sheet");
            Worksheet sheet = book.newWorksheet("List");
            List<String> header = List.of("Installed", "battery id", "Capacity (mAh)", "Chemistry", "Voltage");
            IntStream.range(0, header.size()).forEach(column -> sheet.value(2, column, header.get(column)));
            sheet.value(3, 0, LocalDate.of(2025, 2, 3));
            sheet.style(3, 0).format("dd/mm/yyyy").set();
            sheet.value(3, 1, 7_311);
            sheet.style(3, 1).format("000000").set();
            sheet.value(3, 2, 950);
            sheet.value(3, 3, "Li-Ion");
            sheet.value(3, 4, 11.1);
        }

        assertThat(counts(upload(file.toByteArray(), ""))).isEqualTo("1|0|0");
        assertThat(fields(batteries().get(0), "tag ratedAh chemistry cells installedOn"))
                .isEqualTo("007311|0.95|li-ion|3|2025-02-03");
    }

    @Test
    void oneBadRowSavesNothingAndEveryBadRowIsNamed() {
        Api.Reply reply = upload("""
                tag,Ah,chemistry,volts,installed,site
                #-ok,60,agm,12,,
                #-a,sixty,agm,12,,
                #-b,60,coal,12,,
                #-c,60,agm,13,,
                #-d,60,agm,12,3/4/2024,
                #-e,60,agm,12,,Atlantis
                #-OK,70,agm,12,,
                ,60,agm,12,,
                #-f,7,2,agm,12,,,x
                #-g,"1,200",agm,12,,
                1.23457E+12,60,agm,12,,
                """);

        assertThat(reply.problem(400)).startsWith("Nothing was saved. Line 3: The rated Ah");
        assertThat(Api.JSON.readTree(reply.text()).path("rows").valueStream().map(error -> fields(error, "row field")))
                .contains(
                        "3|ratedAh",
                        "4|chemistry",
                        "5|cells",
                        "6|installedOn",
                        "7|site",
                        "8|tag",
                        "9|tag",
                        "10|row",
                        "11|ratedAh",
                        "12|tag")
                .noneMatch(error -> error.startsWith("2|"));
        assertThat(batteries()).isEmpty();
    }

    @Test
    void aFileThatIsNoInventoryIsRefusedWithItsCause() {
        assertThat(upload("").problem(400)).contains("empty");
        assertThat(upload("tag,Ah\n").problem(400)).contains("no batteries under");
        assertThat(upload("tag,Ah,notes\n#-a,60,\"open\n#-b,60,x\n").problem(400))
                .contains("quote");
        byte[] damaged = csv("tag,Ah,make\n#-a,60,Ação\n#-b,60,?\n", UTF_8);
        damaged[damaged.length - 2] = (byte) 0xE9;
        assertThat(upload(damaged, "").problem(400)).contains("Line 3: The row holds a broken character");
        assertThat(upload("Thing,Ah\n#-a,60\n").problem(400)).contains("Thing, Ah", "tagColumn");
        assertThat(counts(upload(csv("Thing,Ah\n#-a,60\n", UTF_8), "&tagColumn=1")))
                .isEqualTo("1|0|0");
    }

    @Test
    void aRunThatWaitedForItsBatteryIsJudgedByTheImport() {
        shop.send(shop.loadTest(Condition.HEALTHY, 1));

        upload("tag,Ah,CCA\n#-battery,60,500\n").json();

        assertThat(API.onlyRun(shop.tag).at("/result/verdict").asString()).isEqualTo("GOOD");
    }

    @Test
    void whatIsAssumedIsSaidAndAnEmptyCellErasesNothing() {
        assertThat(upload("tag,Ah,notes,Location,Type\n#-a,60,Keep me,Shelf 3,Starter\n")
                        .json()
                        .path("warnings")
                        .toString())
                .contains("as flooded", "as 12 V", "not read: Location, Type");

        assertThat(counts(upload("tag,notes,CCA\n,,(A)\n#-A,,540 A DIN\n"))).isEqualTo("0|1|0");
        assertThat(fields(batteries().get(0), "ratedAh notes ratedCca ccaStandard"))
                .isEqualTo("60.0|Keep me|540|DIN");
    }

    @ParameterizedTest
    @CsvSource({"csv,en", "csv,pt-BR", "xlsx,en"})
    void anExportRunsNoFormulaAndImportsAgainUnchanged(String format, String language) throws IOException {
        List<String> texts =
                List.of("=1+1", "+55 11", "-x", "@SUM(A1)", "'=quoted", "007", "Ç\"a;b,c½º", "=\"12\"", "Ёж");
        for (String text : texts) {
            Map<String, Object> battery = new HashMap<>(Map.of(
                    "tag",
                    text + shop.site,
                    "site",
                    shop.site,
                    "chemistry",
                    "lifepo4",
                    "cells",
                    4,
                    "ratedAh",
                    1.234,
                    "make",
                    text,
                    "asset",
                    text,
                    "installedOn",
                    "2024-03-04"));
            battery.put("notes", text + "\nand\r\n=more".repeat(9));
            API.post("/batteries", battery).json();
        }
        API.put(Formats.batteryPath("007" + shop.site) + "/retirement", "{'because':'=old'}")
                .json();
        List<JsonNode> before = batteries();

        byte[] file = API.download("/exports/batteries." + format + "?site=" + shop.site, language);

        if (format.equals("csv")) {
            assertThat(new String(file, UTF_8))
                    .startsWith("tag")
                    .contains("'=1+1")
                    .doesNotContainPattern("(^|\r\n|[,;])\"?[=+@-](?!more)");
        } else {
            try (ReadableWorkbook book = new ReadableWorkbook(new ByteArrayInputStream(file))) {
                assertThat(book.getFirstSheet().read().stream()
                                .flatMap(row -> row.stream())
                                .filter(Objects::nonNull))
                        .noneMatch(cell -> cell.getType() == CellType.FORMULA)
                        .anyMatch(cell -> cell.getText().equals("=1+1"));
            }
        }
        assertThat(counts(upload(file, ""))).isEqualTo("0|0|" + texts.size());
        assertThat(batteries()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"en", "pt-BR"})
    void everyColumnOfTheTemplateIsRead(String language) {
        String header = new String(API.download("/templates/batteries.csv", language), UTF_8);
        String row = "#-t,gel,24,100,300,EN,180,10,1.8,Make,Model,Asset,2024-01-31,6,#,Note"
                .replace(",", language.equals("en") ? "," : ";");

        assertThat(upload(header + row).json().path("warnings")).isEmpty();
        assertThat(
                        fields(
                                batteries().get(0),
                                "cells ratedAh ratedCca ccaStandard reserveMinutes ratedHours endVoltsPerCell make model asset warrantyUntil notes"))
                .isEqualTo("12|100.0|300|EN|180.0|10.0|1.8|Make|Model|Asset|2024-07-31|Note");
        assertThat(upload(API.download("/templates/batteries.xlsx", language), "")
                        .problem(400))
                .contains("no batteries under");
    }

    @Test
    void aQuotedHeadingWithACommaShiftsNoColumn() {
        upload("Tag,\"Model, or make\",\"CCA, when new\",Ah,Shelf\n#1,X,Y,60,7\n")
                .json();

        assertThat(batteries().get(0).path("ratedAh").asInt()).isEqualTo(60);
    }
}
