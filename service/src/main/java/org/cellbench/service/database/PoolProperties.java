package org.cellbench.service.database;

import org.springframework.boot.context.properties.ConfigurationProperties;

/** How many connections are kept apart for the uplink and for Stop. */
@ConfigurationProperties("cellbench.database")
record PoolProperties(int uplinkConnections, int stopConnections) {}
