package org.cellbench.service.testers;

/** Listeners run once the tester is committed. */
public record TesterAdded(Tester tester) {}
