package org.cellbench.diagnostics;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.cellbench.diagnostics.logs.LogOptions;
import org.cellbench.diagnostics.logs.LogReader;
import org.cellbench.diagnostics.logs.RecordedLog;
import org.cellbench.diagnostics.segments.Segment;
import org.cellbench.diagnostics.segments.Segments;

/** Made-up curves, a stretch at a time. */
public final class Curves {
    private final List<Sample> samples = new ArrayList<>();
    private double stepS = 60;
    private double tempC = 25;
    private double nowS;

    public Curves every(double seconds) {
        stepS = seconds;
        return this;
    }

    public Curves at(double celsius) {
        tempC = celsius;
        return this;
    }

    public Curves rest(double minutes, double volts) {
        return load(minutes, 0, volts, volts);
    }

    public Curves load(double minutes, double amps, double fromVolts, double toVolts) {
        return ramp(minutes, amps, amps, fromVolts, toVolts);
    }

    /** With a sample at both ends. */
    public Curves ramp(double minutes, double fromAmps, double toAmps, double fromVolts, double toVolts) {
        int steps = (int) Math.round(minutes * 60 / stepS);
        for (int i = 0; i <= steps; i++, nowS += stepS) {
            samples.add(new Sample(
                    nowS,
                    fromVolts + (toVolts - fromVolts) * i / steps,
                    fromAmps + (toAmps - fromAmps) * i / steps,
                    tempC));
        }
        return this;
    }

    public Curves silence(double minutes) {
        nowS += minutes * 60 - stepS;
        return this;
    }

    public Curve curve() {
        return new Curve(samples);
    }

    public List<Segment> segments() {
        return Segments.of(curve()).list();
    }

    /** One of the measured logs that docs/testing.md credits. The test is skipped without it. */
    public static Path measured(String name) {
        Path file = Path.of(System.getProperty("cellbench.logs")).resolve(name);
        assumeTrue(Files.exists(file), "No measured log at " + file);
        return file;
    }

    public static RecordedLog readMeasured(String name) throws IOException {
        return LogReader.read(measured(name), LogOptions.in(ZoneOffset.UTC));
    }
}
