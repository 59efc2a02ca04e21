package org.cellbench.service.runs;

/** Old messages were stored, and may have left runs to be graded. It is not stored, because a sweep finds those too. */
public record BacklogReceived() {}
