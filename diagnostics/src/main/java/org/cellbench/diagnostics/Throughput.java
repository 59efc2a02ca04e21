package org.cellbench.diagnostics;

import java.util.List;

/** The charge and energy that passed in each direction, as magnitudes. */
public record Throughput(double dischargedAh, double dischargedWh, double chargedAh, double chargedWh) {
    private static final double SECONDS_PER_HOUR = 3600;
    /** Loggers read up to about 0.03 A with nothing connected. */
    private static final double REST_AMPS = 0.05;
    /** Lowers the threshold for small cells, whose whole load may be under {@link #REST_AMPS}. */
    private static final double REST_SHARE_OF_PEAK = 0.1;

    /**
     * The trapezoid integral between neighbouring samples that are both under load in the same direction. An interval
     * in which the load switched is left out, since nobody knows when in it that happened.
     */
    public static Throughput of(Curve curve) {
        List<Sample> samples = curve.samples();
        double restAmps = Math.min(REST_AMPS, REST_SHARE_OF_PEAK * curve.peakAmps());
        double dischargedAh = 0;
        double dischargedWh = 0;
        double chargedAh = 0;
        double chargedWh = 0;
        for (int i = 1; i < samples.size(); i++) {
            Sample from = samples.get(i - 1);
            Sample to = samples.get(i);
            double hours = (to.timeS() - from.timeS()) / SECONDS_PER_HOUR;
            double ah = Math.abs(from.amps() + to.amps()) / 2 * hours;
            double wh = Math.abs(from.amps() * from.volts() + to.amps() * to.volts()) / 2 * hours;
            if (Math.max(from.amps(), to.amps()) < -restAmps) {
                dischargedAh += ah;
                dischargedWh += wh;
            } else if (Math.min(from.amps(), to.amps()) > restAmps) {
                chargedAh += ah;
                chargedWh += wh;
            }
        }
        return new Throughput(dischargedAh, dischargedWh, chargedAh, chargedWh);
    }
}
