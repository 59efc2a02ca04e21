package org.cellbench.benchmark.pages;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Random;
import org.cellbench.benchmark.ServiceClient;
import tools.jackson.databind.json.JsonMapper;

/** The measured import of a spreadsheet of past results. */
record ImportMeasurement(long rows, long batteries, double seconds) {
    private static final int RESULTS_PER_BATTERY = 10;
    private static final int DAYS_APART = 90;

    /** Imports as many results as the fleet has batteries, for a tenth of them. It fails unless all are saved. */
    static ImportMeasurement of(int rows, ServiceClient client) throws IOException, InterruptedException {
        int batteries = rows / RESULTS_PER_BATTERY;
        Random random = new Random(1);
        StringBuilder file = new StringBuilder("Tag,Date,Volts,Measured CCA,Instrument\n");
        for (int row = 0; row < rows; row++) {
            LocalDate day = LocalDate.now(ZoneOffset.UTC).minusDays(DAYS_APART * (1L + row / batteries));
            file.append(String.format(
                    Locale.ROOT,
                    "%s,%s,%.2f,%d,Simulated handheld%n",
                    SimulatedFleet.tag(1 + row % batteries * RESULTS_PER_BATTERY),
                    day,
                    random.nextDouble(12.3, 12.8),
                    random.nextInt(380, 590)));
        }
        long start = System.nanoTime();
        String report = client.send(
                client.request("/api/v1/imports/results").POST(HttpRequest.BodyPublishers.ofString(file.toString())),
                HttpResponse.BodyHandlers.ofString());

        if (JsonMapper.shared().readTree(report).path("created").asInt() != rows) {
            throw new IOException("the import did not save all " + rows + " results: " + report);
        }
        return new ImportMeasurement(rows, batteries, (System.nanoTime() - start) / 1e9);
    }
}
