package org.cellbench.service.lists;

import java.time.Duration;
import org.cellbench.service.web.ConcurrencyLimiter;
import org.cellbench.service.web.OpenResponses;
import org.springframework.stereotype.Component;

/** Lets only a few exports run at once, since each holds a connection for as long as its download takes. */
@Component
public class ExportLimit {
    private final ConcurrencyLimiter limiter = new ConcurrencyLimiter(4, Duration.ofSeconds(10));

    private final OpenResponses responses;

    ExportLimit(OpenResponses responses) {
        this.responses = responses;
    }

    /** Until the permit is closed, the download is cut off if its user loses access, also while it waits for its turn. */
    public ConcurrencyLimiter.Permit acquire() {
        Runnable release = responses.holdDownload();
        try {
            ConcurrencyLimiter.Permit permit = limiter.acquire("error.busy");
            return () -> {
                permit.close();
                release.run();
            };
        } catch (RuntimeException e) {
            release.run();
            throw e;
        }
    }
}
