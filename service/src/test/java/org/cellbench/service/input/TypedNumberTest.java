package org.cellbench.service.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.cellbench.service.messages.Language;
import org.cellbench.service.messages.Preferences;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TypedNumberTest {
    private static Preferences writing(Language language) {
        return new Preferences(language, false, Preferences.Theme.AUTO);
    }

    private static @Nullable Double read(Language language, String text, FieldUnit unit) {
        return writing(language).applyTo(() -> FormValues.number("field", text, unit));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1,200    | AMP_HOURS | 1200 | 1.2
            1.200    | AMP_HOURS | 1.2  | 1200
            1,200 A  | AMPS      | 1200 | 1.2
            1.440    | MINUTES   | 1.44 | 1440
            1,500 mA | AMPS      | 1.5  | 0.0015
            """)
    void theLanguageDecidesWhatALoneMarkMeans(String text, FieldUnit unit, double english, double portuguese) {
        assertThat(read(Language.ENGLISH, text, unit)).isEqualTo(english);
        assertThat(read(Language.PORTUGUESE, text, unit)).isEqualTo(portuguese);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            12,6        | VOLTS      | 12.6
            12.6        | VOLTS      | 12.6
            12,600      | VOLTS      | 12.6
            2,250       | CELL_VOLTS | 2.25
            1.350 V     | CELL_VOLTS | 1.35
            2250 mV     | CELL_VOLTS | 2.25
            0,500       | AMPS       | 0.5
            ,5          | AMPS       | 0.5
            1.000       | CCA        | 1000
            1,050 A     | CCA        | 1050
            1 200       | AMP_HOURS  | 1200
            1\u202f200  | AMP_HOURS  | 1200
            1'200.5     | AMP_HOURS  | 1200.5
            1’200       | AMP_HOURS  | 1200
            1,200.5     | AMP_HOURS  | 1200.5
            1.200,5 Ah  | AMP_HOURS  | 1200.5
            60Ah        | AMP_HOURS  | 60
            950 mAh     | AMP_HOURS  | 0.95
            −18         | CELSIUS    | -18
            \u200e-18°  | CELSIUS    | -18
            77 F        | CELSIUS    | 25
            32 ºF       | CELSIUS    | 0
            25 °C       | FAHRENHEIT | 77
            0 F         | FAHRENHEIT | 0
            90 s        | MINUTES    | 1.5
            1,5 horas   | MINUTES    | 90
            1h30        | MINUTES    | 90
            1 h 30 min  | HOURS      | 1.5
            1:30:00     | MINUTES    | 90
            2 min       | SECONDS    | 120
            500 mA      | AMPS       | 0.5
            2 years     | MONTHS     | 24
            2 semanas   | DAYS       | 14
            450 µΩ      | MILLIOHMS  | 0.45
            0.004 ohm   | MILLIOHMS  | 4
            4,5 mΩ      | MILLIOHMS  | 4.5
            70 %        | PERCENT    | 70
            0,1C        | C_RATE     | 0.1
            6 células   | CELLS      | 6
            """)
    void whatHasOneSensibleReadingReadsSoInEveryLanguage(String text, FieldUnit unit, double expected) {
        assertThat(Language.values())
                .allSatisfy(language -> assertThat(read(language, text, unit)).isEqualTo(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            12 V     | AMP_HOURS
            60 A     | AMP_HOURS
            60 Ah    | AMPS
            0.1 C    | AMPS
            12 V     | CELLS
            90 m     | MINUTES
            6 months | DAYS
            540 A EN | CCA
            4 MΩ     | MILLIOHMS
            50 %     | VOLTS
            3 s      | COUNT
            """)
    void aUnitOfSomethingElseIsRefused(String text, FieldUnit unit) {
        assertThatThrownBy(() -> read(Language.ENGLISH, text, unit))
                .hasMessageStartingWith("“" + text + "” has the wrong unit. This field takes ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ENGLISH    | 1,350  | VOLTS       | 1350 V or 1.35 V
            ENGLISH    | 25,000 | AMP_HOURS   | 25000 Ah or 25 Ah
            ENGLISH    | 1,000  | TESTER_AMPS | 1000 A or 1 A
            ENGLISH    | 1:30   | MINUTES     | 90 min or 1.5 min
            PORTUGUESE | 4.125  | MILLIOHMS   | 4125 mΩ ou 4,1250 mΩ
            """)
    void whatHasTwoReadingsIsAskedAbout(Language language, String text, FieldUnit unit, String readings) {
        assertThatThrownBy(() -> read(language, text, unit))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        question -> assertThat(question.byField().get("field")).contains("“" + text + "”", readings));
    }

    @ParameterizedTest
    @ValueSource(strings = {"12 6", "1,2,3", "12.6.1", "V", "-", "NaN", "Infinity", "0x10", "1e999", "10-12", "1/2"})
    void whatIsNoNumberIsNaN(String text) {
        assertThat(read(Language.ENGLISH, text, FieldUnit.VOLTS)).isNaN();
    }

    @Test
    void anySpaceIsBlank() {
        assertThat(read(Language.ENGLISH, " \u00a0\t", FieldUnit.VOLTS)).isNull();
    }

    @Test
    void everyUnitHasWords() {
        assertThat(FieldUnit.values())
                .allSatisfy(unit -> assertThat(unit.inWords()).isNotBlank());
    }

    @Property(seed = "15", tries = 3_000)
    void whatAFormShowsReadsBackInEitherLanguage(
            @ForAll @IntRange(min = -99_999, max = 99_999) int digits,
            @ForAll @IntRange(max = 5) int decimals,
            @ForAll FieldUnit unit,
            @ForAll Language shownIn,
            @ForAll Language readIn) {
        double value = BigDecimal.valueOf(digits, decimals).doubleValue();
        Assume.that(unit.isPossible(value));
        String shown = writing(shownIn).applyTo(() -> FormValues.shown(value, unit));

        assertThat(read(readIn, shown, unit)).isEqualTo(value);
        assertThat(read(readIn, shown + " " + unit.symbol(), unit)).isEqualTo(value);
    }

    @Property(seed = "15")
    void aNumberReadsAsTheJdkWritesItInThatLanguage(
            @ForAll @IntRange(max = 20_000) int digits,
            @ForAll @IntRange(max = 4) int decimals,
            @ForAll Language language) {
        BigDecimal value = BigDecimal.valueOf(digits, decimals);
        String written = new DecimalFormat("#,##0.####", new DecimalFormatSymbols(language.locale())).format(value);

        assertThat(read(language, written, FieldUnit.AMP_HOURS)).isEqualTo(value.doubleValue());
    }

    @Property(seed = "15")
    void thousandthsGiveTheVeryNumberThatDecimalsDo(
            @ForAll @IntRange(max = 999_999) int thousandths, @ForAll Language language) {
        assertThat(read(language, thousandths + " mA", FieldUnit.AMPS))
                .isEqualTo(BigDecimal.valueOf(thousandths, 3).doubleValue());
    }

    @Property(seed = "15", tries = 5_000)
    void anyTextIsReadOrRefusedForItsField(
            @ForAll
                    @Chars({'1', '0', '5', '.', ',', ' ', '\'', '-', ':', 'e', 'h', 'm', 'A', '°', '(', ')', '%'})
                    @StringLength(min = 1, max = 9)
                    String text,
            @ForAll FieldUnit unit) {
        InputCheck check = new InputCheck();
        Double value = check.typed("field", text, unit);

        assertThat(value == null).isEqualTo(text.isBlank());
        assertThat(check.problems().keySet()).isSubsetOf("field");
    }
}
