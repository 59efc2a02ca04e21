package org.cellbench.cli.demo;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Random;

/** A site of the demo. The first is the installation's own, and keeps this computer's time. */
public record Depot(String code, String name, ZoneId zone, double meanC, double winterColderC) {
    public static final List<Depot> ALL = List.of(
            new Depot("demo", "Demo depot", ZoneId.systemDefault(), 21, 4),
            new Depot("demo-north", "North yard", ZoneId.of("America/Winnipeg"), 15, 7),
            new Depot("demo-sul", "Garagem São José", ZoneId.of("America/Sao_Paulo"), 24, -4));

    /** The tester that made its history, and is put away now. */
    public String portable() {
        return code + "-portable";
    }

    /** In the workshop. */
    double tempC(LocalDate day) {
        return meanC - winterColderC * Math.cos(2 * Math.PI * (day.getDayOfYear() - 15) / 365);
    }

    Instant workingHours(LocalDate day, Random random) {
        return day.atTime(random.nextInt(8, 17), random.nextInt(60))
                .atZone(zone)
                .toInstant();
    }
}
