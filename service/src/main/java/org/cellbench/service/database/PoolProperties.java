package org.cellbench.service.database;

import org.springframework.boot.context.properties.ConfigurationProperties;

/** The sizes of the pools that are reserved for the uplink and for Stop. */
@ConfigurationProperties("cellbench.database")
record PoolProperties(int uplinkConnections, int stopConnections) {}
