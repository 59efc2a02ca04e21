package org.cellbench.service.alerts;

import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;

/** How long an edge agent may be silent, and how old its backlog may be, before an alert is raised. */
@ConfigurationProperties("cellbench.alerts")
record AlertProperties(Duration edgeSilence, Duration edgeBacklog) {}
