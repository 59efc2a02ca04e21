package org.cellbench.service.results;

import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;

/** How long a run may be silent before it is closed as interrupted. */
@ConfigurationProperties("cellbench.runs")
record RunProperties(Duration loadTestSilence, Duration otherSilence) {}
