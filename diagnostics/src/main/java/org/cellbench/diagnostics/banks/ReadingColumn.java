package org.cellbench.diagnostics.banks;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.cellbench.diagnostics.logs.Quantity;
import org.cellbench.diagnostics.logs.Unit;
import org.cellbench.diagnostics.tables.Label;
import org.cellbench.diagnostics.tables.Numbers;

/** What a column of a bank's readings may hold, in the order in which a heading is tried: "Cell voltage" is a voltage. */
enum ReadingColumn {
    TEMPERATURE("temp temperature temperatura"),
    OHMS("resistance resistencia impedance impedancia ohm ohms mohm uohm mω uω ω ri ir r"),
    VOLTS("voltage volts volt tensao voltagem vdc v mv u"),
    DATE("date data"),
    CELL(
            "cell celula elemento element position posicao pos block bloco monobloco jar unit tag battery bateria no n nr number numero id");

    /** Ohms and volts of something other than the cell as it was read. */
    private static final Set<String> OF_SOMETHING_ELSE = Label.wordSet(
            "strap straps intercell inter connection connections connector link interligacao conexao conexoes"
                    + " baseline reference ref referencia limit limite nominal previous anterior change delta"
                    + " deviation desvio variacao total string charger carregador ripple conductance condutancia");

    private static final Map<String, Double> OHMS_BY_SPELLING =
            Map.of("ω|ohms?", 1.0, "(m|mill?i)(ω|ohms?)?", 1e-3, "(u|micro)(ω|ohms?)?", 1e-6);
    private static final Set<String> UNITS_OF_NO_READING = Label.wordSet("% s siemens mho mhos kv kω kohm a ma");

    private final String words;

    ReadingColumn(String words) {
        this.words = words;
    }

    static Optional<ReadingColumn> headed(String heading) {
        Label label = Label.of(heading);
        if (label.hasAny(OF_SOMETHING_ELSE) || UNITS_OF_NO_READING.contains(label.unit())) {
            return Optional.empty();
        }
        return Stream.of(values())
                .filter(each -> label.hasAny(Label.wordSet(each.words)) || (each == CELL && heading.equals("#")))
                .findFirst();
    }

    /**
     * In volts, ohms or °C, by the cell's own unit or else the heading's. NaN if it is no number, or has a unit of
     * something else. With no unit, a voltage is in volts, a resistance in milliohms, and a temperature cannot be read.
     */
    double read(String text, String heading, Numbers shown) {
        var own = Numbers.withUnit(text);
        Optional<DoubleUnaryOperator> unit = own.isPresent() ? unit(own.get().getValue()) : unitIn(heading);
        if (unit.isEmpty()) {
            return Double.NaN;
        }
        // No cell has 2.231 mV or 1.6 µΩ, just as none has 2,231 V.
        boolean inThousands = unit.get().applyAsDouble(1) <= (this == VOLTS ? 1e-3 : 1e-6) && this != TEMPERATURE;
        String digits = own.map(Map.Entry::getKey).orElse(text);
        return unit.get()
                .applyAsDouble(shown.parse(
                        shown == Numbers.EITHER_MARK && inThousands && Numbers.couldBeThousands(digits)
                                ? digits.replaceAll("[.,]", "")
                                : digits));
    }

    private Optional<DoubleUnaryOperator> unitIn(String heading) {
        Label label = Label.of(heading);
        List<String> candidates =
                Stream.concat(Stream.of(label.unit()), label.words().stream()).toList();
        return candidates.stream()
                .flatMap(word -> unit(word).stream())
                .findFirst()
                .or(() -> this == TEMPERATURE ? Optional.empty() : unit(this == VOLTS ? "V" : "mΩ"));
    }

    private Optional<DoubleUnaryOperator> unit(String name) {
        if (this != OHMS) {
            // "Temperature of cell" is not in Fahrenheit.
            return Unit.named(name, this == VOLTS ? Quantity.VOLTAGE : Quantity.TEMPERATURE)
                    .filter(unused -> !name.equals("of"))
                    .map(unit -> unit::convert);
        }
        // A code page with no omega leaves only its prefix.
        return OHMS_BY_SPELLING.entrySet().stream()
                .filter(spelled -> Label.unitKey(name).matches(spelled.getKey()))
                .findFirst()
                .map(spelled -> number -> number * spelled.getValue());
    }
}
