package org.cellbench.service.events;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.core.annotation.AliasFor;
import org.springframework.scheduling.annotation.Async;
import org.springframework.transaction.event.TransactionalEventListener;

/**
 * Marks a method that handles an event on another thread, after the publishing transaction has committed. Spring
 * Modulith stores the event in that transaction and deletes it when the method returns, so a crash loses none. The
 * method may be called again for the same event, on any replica, and must then do no harm.
 */
@Async
@TransactionalEventListener
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface DurableListener {
    /** Stored events name their listener by this, so it must never change. */
    @AliasFor(annotation = TransactionalEventListener.class)
    String id();

    @AliasFor(annotation = Async.class, attribute = "value")
    String executor() default EventConfiguration.BACKGROUND_EXECUTOR;
}
