package org.cellbench.service.batteries;

/** Many batteries were registered at once, with no event of their own. Listeners run in the same transaction. */
public record StockTaken() {}
