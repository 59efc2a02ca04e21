package org.cellbench.service.events;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.scheduling.annotation.Scheduled;

/**
 * Marks a method that every replica calls every few seconds, to do what time alone makes due. The first call waits one
 * period, so that edge agents can deliver after an outage before their runs count as silent.
 */
@Scheduled(initialDelayString = "${cellbench.runs.sweep-period}", fixedDelayString = "${cellbench.runs.sweep-period}")
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Sweep {}
