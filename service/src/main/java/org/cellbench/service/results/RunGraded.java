package org.cellbench.service.results;

import org.jspecify.annotations.Nullable;

/** A run's state and result have been brought up to date. {@code testerId} is null for a run from a file or a form. */
public record RunGraded(long runId, @Nullable String testerId) {}
