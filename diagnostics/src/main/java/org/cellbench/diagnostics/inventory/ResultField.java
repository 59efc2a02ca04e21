package org.cellbench.diagnostics.inventory;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.cellbench.diagnostics.cranking.CcaStandard;
import org.jspecify.annotations.Nullable;

/**
 * What a column of past results may hold, with the headings that it goes by in English and Portuguese, likeliest first.
 * No maker's export has been seen, so these are the trade's everyday words. An earlier field takes a heading first.
 */
public enum ResultField implements ListField {
    TAG(InventoryField.TAG, ""),
    DATE(
            null,
            "test date|date tested|tested on|tested|date time|date and time|timestamp|at|when|date|data teste|data hora|data e hora|data|dia|day"),
    TIME(null, "test time|time|time day|hora|horario|hora teste"),
    PROCEDURE(null, "procedure|test type|type test|kind test|kind|tipo teste|procedimento|ensaio"),
    LOAD_VOLTS(
            null,
            "load volts|load voltage|loaded voltage|loaded volts|voltage under load|volts under load|under load|end voltage|final voltage|load v|tensao sob carga|tensao com carga|tensao carga|tensao final|sob carga"),
    REST_VOLTS(
            null,
            "rest volts|rest voltage|resting voltage|at rest|rest|open circuit voltage|ocv|measured voltage|voltage|volts|volt|v|tensao repouso|tensao em repouso|em repouso|tensao medida|tensao|voltagem"),
    CCA(
            null,
            "measured cca|cca measured|tested cca|actual cca|cca actual|cca reading|measured|cca medido|cca medida|medido|cca|cold cranking amps|corrente partida"),
    CCA_STANDARD(InventoryField.CCA_STANDARD, ""),
    MILLIOHMS(null, "milliohms|internal resistance|resistance|ir|mω|mohm|resistencia interna|resistencia"),
    LOAD_AMPS(null, "load amps|load current|test current|load|current|amps|corrente carga|corrente teste|corrente"),
    SECONDS(null, "seconds|load seconds|load time|duration|secs|segundos|duracao|tempo carga"),
    TEMPERATURE(null, "temperature|temp|temperatura"),
    INSTRUMENT_VERDICT(
            null,
            "instrument verdict|instrument s verdict|tester verdict|verdict|test result|result|decision|outcome|veredito instrumento|veredito|resultado teste|resultado|laudo|diagnostico"),
    INSTRUMENT(
            null, "instrument|tester model|tester|meter|tool|device|instrumento|testador|aparelho|equipamento teste"),
    WORK_ORDER(null, "work order|wo|repair order|ro|job|ordem servico|os"),
    ASSET(InventoryField.ASSET, ""),
    /** These describe a battery that is not on record yet. A plain "CCA" is the rating if another column is the measured one. */
    RATED_CCA(InventoryField.RATED_CCA, "rated|rating|nominal"),
    RATED_AH(InventoryField.RATED_AH, ""),
    VOLTS(InventoryField.VOLTS, "nominal voltage|rated voltage|tensao nominal"),
    CHEMISTRY(InventoryField.CHEMISTRY, ""),
    SITE(InventoryField.SITE, "");

    private final @Nullable InventoryField ofBattery;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> headings;

    ResultField(@Nullable InventoryField ofBattery, String headings) {
        this.ofBattery = ofBattery;
        this.headings = headings.isEmpty()
                ? List.of()
                : List.of(headings.replace(" ", "").split("\\|", -1));
    }

    /** The same field in an inventory; null if it is about the test. */
    public @Nullable InventoryField ofBattery() {
        return ofBattery;
    }

    /** Lower is likelier; empty if the heading is not one of its own. */
    OptionalInt rank(String heading) {
        OptionalInt asInInventory = ofBattery == null || this == VOLTS ? OptionalInt.empty() : ofBattery.rank(heading);
        if (asInInventory.isPresent()) {
            return asInInventory;
        }
        List<String> words = InventoryField.words(heading.replaceAll("[(\\[].*[)\\]]", " "));
        List<String> own = words.size() > 1 && words.get(0).equals("battery") ? words.subList(1, words.size()) : words;
        List<String> bare = own.size() > 1 && isUnit(own.get(own.size() - 1)) ? own.subList(0, own.size() - 1) : own;
        return Stream.of(own, bare)
                .mapToInt(each -> headings.indexOf(String.join("", each)))
                .filter(index -> index >= 0)
                .findFirst();
    }

    /** As in "Voltage mV", "Temp F" and "CCA EN". */
    private boolean isUnit(String word) {
        return this == CCA
                ? CcaStandard.fromCode(word).isPresent()
                : ResultCells.conversion(this, word).isPresent();
    }
}
