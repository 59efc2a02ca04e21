package org.cellbench.protocol;

/** A message's place in its tester's output. As an acknowledgement it means "up to and including". */
public record MessageKey(String boot, long seq) {}
