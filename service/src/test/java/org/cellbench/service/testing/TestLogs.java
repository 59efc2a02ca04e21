package org.cellbench.service.testing;

import java.time.LocalDateTime;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;

/** Made-up logs. Each has a voltage of its own, since the service takes the same samples only once. */
public final class TestLogs {
    private static final AtomicInteger COUNT = new AtomicInteger();

    private TestLogs() {}

    /** A 12 V battery from full to 10.5 V in a straight line, as a spreadsheet in Brazil would save it. */
    public static String discharge(String start, double amps, double ah) {
        StringBuilder text =
                new StringBuilder("Ensaio de descarga\nData/Hora;Tensão (V);Corrente (A);Temperatura (°C)\n");
        int minutes = (int) Math.round(ah / amps * 60);
        double restVolts = 12.8 + COUNT.incrementAndGet() / 1e5;
        for (int i = -5; i <= minutes; i++) {
            text.append(String.format(
                    Locale.GERMANY,
                    "%s;%.5f;%.3f;25%n",
                    LocalDateTime.parse(start).plusMinutes(i + 5L),
                    i < 0 ? restVolts : 12.5 - 2.0 * i / minutes,
                    i < 0 ? 0.02 : amps));
        }
        return text.toString();
    }
}
