package org.cellbench.service.testers;

/** A tester has been added to the register. */
public record TesterAdded(String testerId) {}
