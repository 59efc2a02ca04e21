package org.cellbench.diagnostics.tables;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
    @Property(seed = "15")
    void spacesAndApostrophesGroupThousandsWhateverTheDecimalMark(
            @ForAll int hundredths,
            @ForAll @Chars({' ', '\u00a0', '\u202f', '\u2009', '\'', '’'}) @StringLength(1) String groupMark,
            @ForAll @Chars({'.', ','}) @StringLength(1) String decimalMark,
            @ForAll @Chars({'-', '−'}) @StringLength(1) String minus,
            @ForAll Numbers marks) {
        DecimalFormatSymbols symbols = new DecimalFormatSymbols(Locale.ROOT);
        symbols.setGroupingSeparator(groupMark.charAt(0));
        symbols.setDecimalSeparator(decimalMark.charAt(0));
        symbols.setMinusSign(minus.charAt(0));
        BigDecimal value = BigDecimal.valueOf(hundredths, 2);

        assertThat(marks.parse(new DecimalFormat("#,##0.00", symbols).format(value)))
                .isEqualTo(value.doubleValue());
    }

    @ParameterizedTest
    @ValueSource(strings = {"12 6", "1 2000", "12.6 127", "12, 6", "1'20"})
    void aGapThatGroupsNoThousandsJoinsNoDigits(String cell) {
        assertThat(Numbers.values())
                .allSatisfy(marks -> assertThat(marks.parse(cell)).isNaN());
    }
}
