package org.cellbench.service.runs;

import java.util.List;

/** A batch of messages has ended or resumed these runs, so each has a pending state and waits to be graded. */
public record RunsReceived(List<Long> runIds) {}
