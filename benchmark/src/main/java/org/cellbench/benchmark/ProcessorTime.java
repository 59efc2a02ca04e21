package org.cellbench.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Measures how much processor time each process has used since this object was created. */
final class ProcessorTime {
    /** Linux reports processor time in hundredths of a second, whatever the kernel's tick is. */
    private static final double TICK_S = 0.01;

    private final Map<String, ProcessHandle> parts;
    private final Map<String, Double> atStart;

    ProcessorTime(Map<String, ProcessHandle> parts) {
        this.parts = parts;
        atStart = seconds();
    }

    /** Returns microseconds for each message. The benchmark's own time is listed as "load". */
    Map<String, Long> perMessage(long messages) {
        Map<String, Long> micros = new LinkedHashMap<>();
        seconds()
                .forEach((name, now) -> micros.put(
                        name, Math.round((now - atStart.getOrDefault(name, 0.0)) * 1e6 / Math.max(1, messages))));
        return micros;
    }

    private Map<String, Double> seconds() {
        Map<String, Double> seconds = new LinkedHashMap<>();
        parts.entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .forEach(part -> seconds.put(
                        part.getKey(),
                        secondsOf(part.getValue(), true)
                                + part.getValue()
                                        .descendants()
                                        .mapToDouble(each -> secondsOf(each, true))
                                        .sum()));
        seconds.put("load", secondsOf(ProcessHandle.current(), false));
        return seconds;
    }

    private static double secondsOf(ProcessHandle process, boolean withEndedChildren) {
        try {
            String stat = Files.readString(Path.of("/proc", String.valueOf(process.pid()), "stat"));
            // The fields utime, stime, cutime and cstime are the 12th to the 15th after the process's name.
            String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
            return IntStream.range(11, withEndedChildren ? 15 : 13)
                            .mapToLong(i -> Long.parseLong(fields[i]))
                            .sum()
                    * TICK_S;
        } catch (IOException ended) {
            return 0;
        }
    }
}
