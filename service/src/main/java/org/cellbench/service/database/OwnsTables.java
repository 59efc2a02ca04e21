package org.cellbench.service.database;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Names the tables that only this package may write. Its dependents may read them. {@code ModuleBoundariesTest} holds both rules. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PACKAGE)
public @interface OwnsTables {
    String[] value();
}
