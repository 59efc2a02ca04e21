package org.cellbench.service.inventory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Session;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The headings, units and dates that fleets' own lists have. */
class InventoryHeadingsTest {
    private static final Workshop SHOP = new Workshop();
    private static final AtomicInteger COUNT = new AtomicInteger();

    private final String tag = SHOP.tag + "-" + COUNT.incrementAndGet();

    /** A $ in the text stands for this test's tag. */
    private Api.Reply upload(String route, String text) {
        return API.upload(
                "/imports/batteries" + route + (route.contains("?") ? "&" : "?") + "site=" + SHOP.site,
                text.replace("$", tag).getBytes(UTF_8));
    }

    /** Those of its fields that hold something. */
    private static String stored(String tag, String fields) {
        JsonNode battery = API.get("/batteries/" + tag).json();
        return Stream.of(fields.split(" ", -1))
                .filter(name -> !battery.path(name).isNull())
                .map(name -> name + "=" + battery.path(name).asString())
                .collect(Collectors.joining(" "));
    }

    private static List<String> texts(JsonNode list) {
        return list.valueStream().map(JsonNode::asString).toList();
    }

    @Test
    void anAmericanFleetsListNeedsNoAhAndShowsItsOwnDateOrder() throws IOException {
        String file;
        try (InputStream in = getClass().getResourceAsStream("/inventory/us-inventory.csv")) {
            file = new String(in.readAllBytes(), UTF_8);
        }

        for (String route : List.of("/preview", "")) {
            JsonNode report = upload(route, file).json();
            assertThat(texts(report.path("unusedColumns"))).containsExactly("Group Size");
            assertThat(report.path("warnings").toString())
                    .contains("not read: Group Size", "“3/7/2025” is read as 7 Mar 2025");
        }
        String fields = "ratedAh ratedCca reserveMinutes asset installedOn";
        assertThat(stored("114-A", fields))
                .isEqualTo("ratedCca=950 reserveMinutes=195.0 asset=114 installedOn=2025-03-07");
        assertThat(stored("114-B", fields))
                .isEqualTo("ratedCca=950 reserveMinutes=195.0 asset=114 installedOn=2025-03-17");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            RC                               | 195               | reserveMinutes=195.0
            RC @ 25A (min)                   | 195 min           | reserveMinutes=195.0
            Res. Cap.                        | 2 h               | reserveMinutes=120.0
            Reserve (h)                      | 1.5               | reserveMinutes=90.0
            Capacity (min)                   | 195               | reserveMinutes=195.0
            Reserva de capacidade            | 90                | reserveMinutes=90.0
            CCA @ 0°F                        | 1,150             | ratedCca=1150 ccaStandard=SAE
            Cold Cranking Amps (CCA)         | 950 CCA           | ratedCca=950 ccaStandard=SAE
            CA;Battery CCA                   | 1190;950          | ratedCca=950 ccaStandard=SAE
            Cranking Amps                    | 1190              | ratedCca=1190 ccaStandard=CA
            MCA                              | 800               | ratedCca=800 ccaStandard=CA
            CCA                              | 400 A (NBR 15940) | ratedCca=400 ccaStandard=NBR
            C10                              | 200               | ratedAh=200.0 ratedHours=10.0
            Capacidade C20 (Ah)              | 60                | ratedAh=60.0 ratedHours=20.0
            20 Hr Ah                         | 100               | ratedAh=100.0 ratedHours=20.0
            Ah @ 8-hr rate to 1.75 VPC       | 200               | ratedAh=200.0 ratedHours=8.0 endVoltsPerCell=1.75
            Capacity (C20)                   | 150Ah C10         | ratedAh=150.0 ratedHours=10.0
            Capacity                         | 100 Ah @ 20 hr    | ratedAh=100.0 ratedHours=20.0
            C20;CCA                          | ;500              | ratedCca=500 ccaStandard=SAE
            Ah;Hour rate;End voltage         | 200;C10;1.80      | ratedAh=200.0 ratedHours=10.0 endVoltsPerCell=1.8
            Ah;Rate (h);Cut-off voltage      | 9;15 min;10.5 V   | ratedAh=9.0 ratedHours=0.25 endVoltsPerCell=1.75
            Ah;Regime;Tensão final (V/célula) | 1.200;10h;1,75   | ratedAh=1200.0 ratedHours=10.0 endVoltsPerCell=1.75
            Ah;End volts                     | 1,200;1.75 Vpc    | ratedAh=1200.0 endVoltsPerCell=1.75
            Capacity mAh                     | 7200              | ratedAh=7.2
            Capacity (kWh);CCA               | 1.2;500           | ratedCca=500 ccaStandard=SAE
            Ah;Warranty (yrs)                | 60;3              | ratedAh=60.0 warrantyMonths=36
            Ah;Warranty (days)               | 60;90             | ratedAh=60.0
            Ah;Truck No.;Date In Service     | 60;T7;1/31/24     | ratedAh=60.0 asset=T7 installedOn=2024-01-31
            Ah;Vehicle ID;Install Date       | 60;9;Mar 7, 2025  | ratedAh=60.0 asset=9 installedOn=2025-03-07
            Ah;Unit #;Make                   | 60;114.0;n/a      | ratedAh=60.0 asset=114
            Ah;Unit;In service               | 60;ea;Yes         | ratedAh=60.0
            Ah;Make;Battery Make             | 60;Lorry;Fictiva  | ratedAh=60.0 make=Fictiva
            """)
    void aColumnIsReadByItsHeadingAndItsUnit(String headings, String cells, String expected) {
        upload("", "Battery Serial #;" + headings + "\n$;" + cells + "\n").json();

        assertThat(
                        stored(
                                tag,
                                "ratedAh ratedCca ccaStandard reserveMinutes ratedHours endVoltsPerCell warrantyMonths asset installedOn make"))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Ah             | 1,200              | could be a decimal one
            RC             | 1.200              | could be a decimal one
            Ah             | 720 Wh             | “720 Wh” has a unit
            Ah             | 60 Ah x 2          | has a unit, or other words
            RC             | 95 Ah              | Reserve capacity (min) does not take
            Ah;Warranty    | 60;1 year 6 months | has a unit, or other words
            Ah;End voltage | 60;5               | The end voltage per cell
            Make           | Fictiva            | Give the rated Ah, the CCA or the reserve minutes
            Ah;In Service  | 60;3/7/2025        | could be day first or month first
            """)
    void whatCouldBeMisreadIsRefusedWithItsCause(String headings, String cells, String cause) {
        assertThat(upload("", "Tag;" + headings + "\n$;" + cells + "\n").problem(400))
                .contains(cause);
    }

    @Test
    void aColumnWhoseDatesShowBothOrdersDecidesNothing() {
        String file = "Tag,CCA,In Service\n$a,950,3/17/2025\n$b,950,18/3/2025\n";

        assertThat(upload("", file + "$c,950,3/7/2025\n").problem(400))
                .isEqualTo(
                        "Nothing was saved. Line 4: The date “3/7/2025” could be day first or month first. Give the date order.");
        upload("", file).json();
        assertThat(stored(tag + "b", "installedOn")).isEqualTo("installedOn=2025-03-18");
    }

    @Test
    void anOrderThatWasGivenIsNotRemarkedOnAndOneTakenFromTheLanguageIs() {
        assertThat(upload("?dateOrder=mdy", "Tag,CCA,In Service\n$,950,3/7/2025\n")
                        .json()
                        .toString())
                .doesNotContain("is read as");
        assertThat(stored(tag, "installedOn")).isEqualTo("installedOn=2025-03-07");
        assertThat(upload("", "Etiqueta;Instalada em\n$;3/7/2025\n").json().toString())
                .contains("is read as 3 Jul 2025");
    }

    @Test
    void unusedColumnsAreNamedWithOrWithoutAHeadingInARefusalAndAfterSavingOnThePage() {
        String file = "Tag,,Ah,Capacity,Colour\n$,x,60,70,\n";
        String named = "These columns are not read: column 2, Ah, Colour.";
        Session manager = TestUser.of(API, "manager").session();

        assertThat(upload("", file + ",,60\n").text()).contains("The tag is needed", named);
        String preview = Session.outcome(manager.upload("/inventory?site=" + SHOP.site, file.replace("$", tag)));
        assertThat(manager.get(preview).body()).contains(named);
        assertThat(manager.get(Session.outcome(manager.post(preview, Map.of()))).body())
                .contains("Imported: 1 new", named);
    }
}
