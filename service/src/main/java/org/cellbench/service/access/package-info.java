/** Users, their sign-in, and API tokens. */
@ApplicationModule(allowedDependencies = {"replicas", "uploads"})
@OwnsTables({"app_user", "api_token", "sign_in_attempt", "used_form", "spring_session", "spring_session_attributes"})
@NullMarked
package org.cellbench.service.access;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
