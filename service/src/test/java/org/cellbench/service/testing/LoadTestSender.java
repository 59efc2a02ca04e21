package org.cellbench.service.testing;

import static org.cellbench.service.testing.TestService.API;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** Sends load tests that are given sample by sample, as any make of tester would. */
public final class LoadTestSender {
    public static final String FIRST_METHOD = "cca-two-bounds/1";

    private final Workshop shop;
    private int boots;

    public LoadTestSender(Workshop shop) {
        this.shop = shop;
    }

    /** A row is a sample's time, voltage and current, in wire units. */
    public List<String> messages(String tag, List<long[]> rows) {
        String head = "{'boot':'v" + ++boots + "','run':'1','seq':";
        List<String> messages = new ArrayList<>();
        messages.add(head + "1,'type':'start','procedure':'load_test','battery':'" + tag + "'}");
        for (int from = 0; from < rows.size(); from += 50) {
            List<long[]> part = rows.subList(from, Math.min(rows.size(), from + 50));
            messages.add(head
                    + (messages.size() + 1)
                    + ",'type':'samples','t_ms':%s,'mv':%s,'ma':%s,'temp_dc':%s}"
                            .formatted(
                                    part.stream().map(row -> row[0]).toList(),
                                    part.stream().map(row -> row[1]).toList(),
                                    part.stream().map(row -> row[2]).toList(),
                                    part.stream().map(row -> 250).toList()));
        }
        messages.add(head + (messages.size() + 1) + ",'type':'end','outcome':'completed'}");
        return messages.stream().map(each -> each.replace('\'', '"')).toList();
    }

    public static List<long[]> steadyLoad(int restMv, int loadMv, int amps) {
        return IntStream.range(0, 180)
                .mapToObj(i -> i >= 10 && i < 160
                        ? new long[] {i * 100L, loadMv, -amps * 1000L}
                        : new long[] {i * 100L, i < 10 ? restMv : restMv - (restMv - loadMv) / 5, 0})
                .toList();
    }

    public JsonNode judged(String tag, List<long[]> rows) {
        shop.send(messages(tag, rows));
        return API.onlyRun(tag);
    }

    public static void asIfJudgedByTheFirstMethod(long runId) {
        TestService.sql("""
                UPDATE result SET method = ?, verdict = 'REPLACE', cca_low = 280, cca_estimate = 300, cca_high = 320,
                    reasons = '[{"code":"BEST_CASE_TOO_LOW","values":[64,70]},{"code":"NOT_CALIBRATED","values":[]}]'
                WHERE run_id = ?""", FIRST_METHOD, runId);
    }
}
