package org.cellbench.service.standings;

import java.util.List;

/** What is to be done with these batteries, or the reason for it, has changed. */
public record TasksChanged(List<Long> batteryIds) {}
