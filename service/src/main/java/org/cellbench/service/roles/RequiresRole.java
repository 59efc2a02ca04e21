package org.cellbench.service.roles;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The lowest role that may use a route or a list. A route without it is refused to everyone. On a controller, it
 * applies to each route that has none of its own, except that a viewer's role covers only GET and HEAD.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface RequiresRole {
    Role value();

    /** Set this for a route that affects all sites, which closes it to a user who is limited to some. */
    boolean everySite() default false;
}
