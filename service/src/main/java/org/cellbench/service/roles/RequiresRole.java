package org.cellbench.service.roles;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The least role that a route or a list takes. A route with none is refused to everyone. On a controller, it holds for
 * each route that has none of its own, except that a viewer's never extends to a route that changes something.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface RequiresRole {
    Role value();

    /** For what bears on all sites, and so is closed to a user who is limited to some. */
    boolean everySite() default false;
}
