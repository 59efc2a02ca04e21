package org.cellbench.service.batteries;

/** A battery was registered or corrected. Listeners run in the same transaction. */
public record BatteryDescribed(Battery battery) {}
