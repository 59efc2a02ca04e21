package org.cellbench.service.batteries;

import java.util.List;

/** An inventory import has added these batteries, or has given them another rating. */
public record BatteriesImported(List<Long> batteryIds) {}
