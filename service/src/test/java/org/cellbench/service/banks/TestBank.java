package org.cellbench.service.banks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.cellbench.service.testing.TestService.API;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellbench.service.testing.Api;
import org.cellbench.service.testing.Workshop;
import tools.jackson.databind.JsonNode;

/** A new bank, at a site of its own. {@code path} is that of its page, and of its route in the API. */
record TestBank(Workshop shop, long id, String path) {
    static TestBank of(int count, String chemistry, int cellsEach) {
        Workshop shop = new Workshop();
        Map<String, Object> each =
                Map.of("site", shop.site, "chemistry", chemistry, "cells", cellsEach, "ratedAh", 100);
        long id = API.post("/banks", Map.of("name", shop.site, "count", count, "each", each))
                .json()
                .path("id")
                .asLong();
        return new TestBank(shop, id, "/banks/" + id);
    }

    /** From position 1 on. */
    JsonNode saveVolts(String day, String state, double... volts) {
        String readings = IntStream.range(0, volts.length)
                .mapToObj(i -> "{'position':" + (i + 1) + ",'volts':" + volts[i] + "}")
                .collect(Collectors.joining(","));
        return save("'date':'" + day + "','state':'" + state + "','readings':[" + readings + "]");
    }

    JsonNode save(String fields) {
        return API.post(path + "/readings", "{" + fields + "}").json();
    }

    Api.Reply importFloat(String file) {
        return API.upload("/imports/readings?state=float&bank=" + id, file.getBytes(UTF_8));
    }

    /** Each cell's latest reading of that measure; empty text for a cell with none. */
    List<String> latest(String measure) {
        return API.get(path)
                .json()
                .path("cells")
                .valueStream()
                .map(cell -> cell.path("comparisons")
                        .valueStream()
                        .filter(each -> each.at("/reading/measure").asString().equals(measure))
                        .map(each -> each.at("/reading/value").asString())
                        .collect(Collectors.joining()))
                .toList();
    }
}
