package org.cellbench.service.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellbench.simulator.Condition;

/** A site with one of everything. All its codes and tags begin with the site's code, and all else that is said of it holds {@link #MARK}. */
public final class PopulatedSite {
    public static final String MARK = "Classified";

    public final Workshop shop;
    public final long runId;
    public final long importId;
    public final long bankId;
    public final long dischargeId;
    public final long recipientId;
    public final long webhookId;
    public final String commandId;
    public final String user;
    public final long tokenId;
    public final String vehicle;
    public final long vehicleId;
    public final long breakdownId;
    public final long mappingId;

    public PopulatedSite(Api api, String site) {
        shop = new Workshop(api, site);
        api.put("/sites/" + site, "{'name':'" + MARK + " yard','timeZone':'Asia/Tokyo'}")
                .json();
        Map<String, Object> battery = new HashMap<>(Map.of(
                "tag", shop.tag, "site", site, "chemistry", "flooded", "cells", 6, "ratedAh", 60, "ratedCca", 500));
        battery.putAll(Map.of(
                "make",
                MARK + " make",
                "model",
                site + "-model",
                "asset",
                MARK + " truck",
                "notes",
                MARK + "\ttab\\N\nand line Ж",
                "installedOn",
                "2024-01-01",
                "warrantyMonths",
                360,
                "price",
                123.45));
        api.post("/batteries", battery).json();
        shop.send(shop.loadTest(Condition.AGED, 1));
        runId = api.awaitVerdict(shop.tag, "REPLACE").path("id").asLong();
        api.put("/runs/" + runId + "/trusted-cca", "{'cca':300}").ok();
        api.put("/runs/" + runId + "/paperwork", "{'asset':'" + MARK + " van','workOrder':'" + MARK + " 7'}")
                .json();
        importId = api.upload(
                        "/imports/logs?name=" + MARK + ".csv&battery=" + shop.tag,
                        TestLogs.discharge("2024-03-01T08:00", 3, 30).getBytes(UTF_8))
                .json()
                .path("id")
                .asLong();
        api.put("/runs/" + importId + "/reference-curve", "").ok();
        shop.send(
                shop.message(1, "1", "'type':'start','procedure':'monitor','battery':'" + site + "-unknown'"),
                shop.message(2, "2", "'type':'end','outcome':'completed','dropped':[[3,4]]"),
                MARK + " is not JSON");
        bankId = api.post(
                        "/banks",
                        Map.of(
                                "name",
                                site + "-bank",
                                "count",
                                2,
                                "each",
                                Map.of(
                                        "site",
                                        site,
                                        "chemistry",
                                        "flooded",
                                        "cells",
                                        1,
                                        "ratedAh",
                                        250,
                                        "make",
                                        MARK + " cell")))
                .json()
                .path("id")
                .asLong();
        // The second round corrects the first.
        for (double volts : List.of(2.2, 2.2345678901)) {
            api.post(
                            "/banks/" + bankId + "/readings",
                            "{'state':'float','terminalVolts':4.46,'readings':[{'position':1,'volts':" + volts + "}]}")
                    .json();
        }
        api.put("/banks/" + bankId + "/settings", "{'preset':'longest'}").json();
        dischargeId = api.post(
                        "/banks/" + bankId + "/discharges",
                        "{'amps':25,'remarks':'" + MARK
                                + "','readings':[{'minutes':0,'volts':4.1},{'minutes':60,'volts':4.0}]}")
                .json()
                .path("id")
                .asLong();
        vehicle = site + "-lorry";
        String lorry = "/assets/" + vehicle;
        api.post("/assets", Map.of("name", vehicle, "site", site, "volts", 12, "wiring", "single"))
                .json();
        api.post(lorry + "/breakdowns", Map.of("kind", "no_start", "note", MARK))
                .json();
        breakdownId = api.items(lorry + "/breakdowns").get(0).path("id").asLong();
        api.post(lorry + "/vehicle-tests", "{'restVolts':12.6,'idleVolts':14.2}")
                .json();
        api.post(lorry + "/feed", Map.of("topic", MARK + "/volts")).json();
        api.post(lorry + "/voltages", "{'readings':[{'at':'2024-03-01T08:00:00Z','volts':12.61},{'volts':12.62}]}")
                .json();
        vehicleId = api.get(lorry).json().path("id").asLong();
        api.upload(
                        "/imports/results?saveMapping=" + MARK + "&site=" + site,
                        ("Tag,Date,Volts,Instrument\n" + shop.tag + ",2024-02-01,12.7," + MARK + "\n").getBytes(UTF_8))
                .json();
        mappingId = api.items("/import-mappings").stream()
                .filter(each -> each.path("site").asString().equals(site))
                .findFirst()
                .orElseThrow()
                .path("id")
                .asLong();
        api.put("/batteries/" + shop.tag + "/claim", "{'outcome':'sent','reference':'" + MARK + "'}")
                .json();
        recipientId = api.post("/recipients", Map.of("address", MARK + "@example.org", "site", site, "alerts", false))
                .json()
                .path("id")
                .asLong();
        // It is paused, so nothing ever looks its host up.
        webhookId = api.post(
                        "/webhooks",
                        Map.of("name", MARK, "url", "https://receiver.invalid/", "site", site, "paused", true))
                .json()
                .path("id")
                .asLong();
        shop.status(0, "{'boot':'b','uptime_ms':1,'channels':[{'channel':0,'phase':'idle'}]}");
        commandId = api.post(
                        "/testers/" + shop.tester + "/commands",
                        Map.of("type", "start", "procedure", "load_test", "battery", shop.tag))
                .json()
                .path("id")
                .asString();
        user = api.post("/users", Map.of("name", site + "-user", "sites", List.of(site)))
                .json()
                .path("name")
                .asString();
        tokenId = api.post("/users/" + user + "/tokens", Map.of("label", MARK))
                .json()
                .path("id")
                .asLong();
    }

    public long awaitAlertId() {
        return await().atMost(Api.TIMEOUT)
                .until(() -> shop.api.items("/alerts?kind=replace&site=" + shop.site), alerts -> !alerts.isEmpty())
                .get(0)
                .path("id")
                .asLong();
    }
}
