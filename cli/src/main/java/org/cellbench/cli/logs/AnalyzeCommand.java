package org.cellbench.cli.logs;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.logs.Bdf;
import org.cellbench.diagnostics.logs.RecordedLog;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "analyze", sortOptions = false, description = "Read any tester's log, and say what it measured.")
public final class AnalyzeCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "CSV, TSV, text, XLSX, or a CBA's XML.")
    Path file;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Option(names = "--bdf", paramLabel = "FILE", description = "Also write the curve as BDF.")
    @Nullable
    Path bdf;

    @Option(names = "--ah", paramLabel = "AH", description = "The rated capacity, for a verdict on it.")
    @Nullable
    Double ratedAh;

    @Option(
            names = "--chemistry",
            paramLabel = "NAME",
            description = "With --ah: flooded, efb, agm, gel, li-ion, lifepo4, nimh or nicd.")
    @Nullable
    String chemistry;

    @Option(names = "--cells", paramLabel = "N", description = "With --ah (6 for lead-acid, else 1).")
    @Nullable
    Integer cells;

    @Option(names = "--cca", paramLabel = "A", description = "With --ah: the rated CCA, which marks a starter battery.")
    @Nullable
    Integer ratedCca;

    @Mixin
    LogFileOptions reading;

    @Override
    public Integer call() throws IOException {
        Rating rating = rating();
        RecordedLog log = reading.read(file);
        if (bdf != null) {
            if (Files.exists(bdf) && Files.isSameFile(bdf, file)) {
                throw new IOException("--bdf would overwrite the log itself; name another file");
            }
            try (Writer out = Files.newBufferedWriter(bdf)) {
                Bdf.write(log.curve(), log.startedAt(), log.simulated(), out);
            }
        }
        LogReport report = LogReport.of(log, rating);
        if (json) {
            JsonOutput.print(report);
        } else {
            report.warnings().forEach(warning -> System.err.println(file + ": " + warning));
            LogReportText.print(report);
        }
        return 0;
    }

    private @Nullable Rating rating() throws IOException {
        if (ratedAh == null && chemistry == null && cells == null && ratedCca == null) {
            return null;
        } else if (ratedAh == null || chemistry == null) {
            throw new IOException("a verdict needs both --ah and --chemistry");
        }
        Chemistry known = Chemistry.fromCode(chemistry)
                .orElseThrow(() -> new IOException("--chemistry must be one of " + Chemistry.allCodes()));
        int count = requireNonNullElse(cells, known.isLeadAcid() ? 6 : 1);
        LogFileOptions.positive("--cells", count);
        return new Rating(known, count, LogFileOptions.positive("--ah", ratedAh), ratedCca, null);
    }
}
