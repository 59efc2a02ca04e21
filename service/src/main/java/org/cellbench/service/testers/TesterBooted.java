package org.cellbench.service.testers;

import java.time.Instant;

/** A tester was first heard on a new boot. Listeners run in the same transaction. */
public record TesterBooted(String testerId, String boot, Instant poweredAt) {}
