package org.cellbench.service.standings;

/** Runs were graded. The table {@code standing_due} names their batteries. */
record StandingsFellDue() {}
