package org.cellbench.service.standings;

import java.util.List;

/** These batteries' standings were written again. Listeners run in the same transaction, under the lock of {@link Standings}. */
public record StandingsRenewed(List<Long> batteryIds) {}
