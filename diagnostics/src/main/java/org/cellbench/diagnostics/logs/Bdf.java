package org.cellbench.diagnostics.logs;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import org.cellbench.diagnostics.Curve;
import org.cellbench.diagnostics.Sample;

/** Writes a curve as CSV in the Battery Data Format. */
public final class Bdf {
    private Bdf() {}

    /** A simulated curve gets an extra column that says so, since BDF has no place for a comment. */
    public static void write(Curve curve, boolean simulated, Writer out) throws IOException {
        boolean withTemperature = curve.samples().stream().anyMatch(Sample::hasTemperature);
        out.write("Test Time / s,Voltage / V,Current / A" + (withTemperature ? ",Surface Temperature / degC" : ""));
        out.write(simulated ? ",Simulated / 1\n" : "\n");
        for (Sample sample : curve.samples()) {
            out.write(plain(sample.timeS()) + "," + plain(sample.volts()) + "," + plain(sample.amps()));
            if (withTemperature) {
                out.write("," + (sample.hasTemperature() ? plain(sample.tempC()) : ""));
            }
            out.write(simulated ? ",1\n" : "\n");
        }
    }

    private static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
