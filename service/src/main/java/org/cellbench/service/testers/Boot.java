package org.cellbench.service.testers;

/** One power-up of a tester, within which its messages are numbered. */
public record Boot(String testerId, String name) {}
