package org.cellbench.service.lists;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

class FormulaGuardTest {
    @Property(seed = "5")
    void noTextIsLeftAFormulaAndEveryTextComesBack(
            @ForAll @Chars({'=', '+', '-', '@', '\t', '\r', '\n', ' ', '\'', 'a', '1'}) @StringLength(max = 5)
                    String text) {
        String guarded = FormulaGuard.added(text);

        assertThat(guarded.stripLeading()).doesNotMatch("(?s)[=+\\-@].*");
        assertThat(guarded).doesNotMatch("(?s)[\\t\\r].*");
        assertThat(FormulaGuard.removed(guarded)).isEqualTo(text);
    }
}
