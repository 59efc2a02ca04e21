package org.cellbench.service.results;

import java.util.LinkedHashMap;
import java.util.Map;
import org.cellbench.diagnostics.cranking.Readings;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.jspecify.annotations.Nullable;

/** Puts what was typed for a run into words. */
public final class TypedFigures {
    private TypedFigures() {}

    /** Returns the figures that were given, by label. */
    public static Map<String, String> of(Procedure procedure, Readings read) {
        Map<String, String> figures = new LinkedHashMap<>();
        figures.put(
                Messages.of("typed.label.cca"),
                read.cca() == null
                        ? Formats.NOTHING
                        : Formats.number(read.cca(), 0, "A") + " (" + read.ccaStandard() + ")");
        figures.put(
                Messages.of(procedure == Procedure.CHARGE ? "label.voltage" : "label.atRest"),
                Formats.number(read.restVolts(), 2, "V"));
        figures.put(Messages.of("typed.label.loadVolts"), Formats.number(read.loadVolts(), 2, "V"));
        figures.put(
                Messages.of("loadTest.label.load"),
                read.loadAmps() == null
                        ? Formats.NOTHING
                        : Formats.number(read.loadAmps(), 0, "A") + ", " + Formats.duration(read.seconds()));
        figures.put(Messages.of("label.resistance"), Formats.number(read.milliohms(), 2, "mΩ"));
        figures.put(Messages.of("label.temperature"), Formats.temperature(read.tempC()));
        figures.put(
                Messages.of("typed.label.instrumentVerdict"),
                Cell.coded("verdict", "tone", read.instrumentVerdict()).text());
        figures.values().removeIf(Formats.NOTHING::equals);
        return figures;
    }

    /** Names where a run came from, such as "Typed: Carbon pile". */
    public static String source(@Nullable String instrument) {
        return instrument == null ? Messages.of("typed.source") : Messages.of("typed.source.instrument", instrument);
    }
}
