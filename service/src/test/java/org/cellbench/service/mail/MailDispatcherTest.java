package org.cellbench.service.mail;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MailDispatcherTest {
    @ParameterizedTest
    @CsvSource({
        "2026-12-21T06:59,2026-12-14T10:00:00Z",
        "2026-12-21T07:00,2026-12-21T10:00:00Z",
        "2026-12-27T23:00,2026-12-21T10:00:00Z"
    })
    void theDigestIsDueFromMondayAtSevenAtTheSite(LocalDateTime now, Instant due) {
        assertThat(MailDispatcher.lastDigestTime(now.atZone(ZoneId.of("America/Sao_Paulo"))))
                .isEqualTo(due);
    }
}
