package org.cellbench.service.alerts;

/** One or more alerts have been raised. */
public record AlertsRaised() {}
