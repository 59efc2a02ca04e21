package org.cellbench.benchmark;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** How many bytes a database has grown for each sample, in total and for each table that grew measurably. */
record DiskGrowth(double bytesPerSample, Map<String, Double> byTable) {
    static DiskGrowth grown(Map<String, Long> before, Map<String, Long> after, long messages) {
        Map<String, Double> byTable = new LinkedHashMap<>();
        long total = 0;
        for (Map.Entry<String, Long> table : after.entrySet()) {
            long bytes = table.getValue() - before.getOrDefault(table.getKey(), 0L);
            byTable.put(table.getKey(), perSample(bytes, messages));
            total += bytes;
        }
        byTable.values().removeIf(bytes -> bytes <= 0);
        return new DiskGrowth(perSample(total, messages), byTable);
    }

    private static double perSample(long bytes, long messages) {
        return Math.round(10.0 * bytes / (messages * RunTemplate.SAMPLES_PER_MESSAGE)) / 10.0;
    }

    String text() {
        return bytesPerSample + " bytes a sample: "
                + byTable.entrySet().stream()
                        .map(table -> table.getKey() + " " + table.getValue())
                        .collect(Collectors.joining(", "));
    }
}
