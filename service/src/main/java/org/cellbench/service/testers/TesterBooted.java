package org.cellbench.service.testers;

import java.time.Instant;

/** A tester was first heard on a new boot.  */
public record TesterBooted(String testerId, String boot, Instant poweredAt) {}
