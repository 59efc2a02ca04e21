/** Mails alerts and the weekly digest. */
@ApplicationModule(allowedDependencies = {"alerts", "fleet", "planning", "runviews"})
@OwnsTables({"recipient", "letter_in_doubt"})
@NullMarked
package org.cellbench.service.mail;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
