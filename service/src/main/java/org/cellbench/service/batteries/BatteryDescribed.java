package org.cellbench.service.batteries;

/** A battery was registered or corrected. Listeners run in the same transaction; after an import, in one of their own. */
public record BatteryDescribed(Battery battery) {}
