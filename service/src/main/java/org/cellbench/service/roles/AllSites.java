package org.cellbench.service.roles;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Lets a bean's method see every site. Work that no user asked for, such as a sweep or a listener, sees no site without
 * it. Like {@code @Transactional}, it has no effect on a call from within the same bean.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface AllSites {}
