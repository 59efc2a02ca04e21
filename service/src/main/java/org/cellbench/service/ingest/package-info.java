/** Stores the messages of testers and sensors exactly once, and acknowledges them. */
@ApplicationModule(
        allowedDependencies = {
            "access",
            "batteries",
            "commands",
            "edges",
            "feeds",
            "replicas",
            "runs",
            "samples",
            "testers"
        })
@OwnsTables({"tester_boot", "ledger_page", "hole", "set_aside", "set_aside_tally"})
@NullMarked
package org.cellbench.service.ingest;

import org.cellbench.service.database.OwnsTables;
import org.jspecify.annotations.NullMarked;
import org.springframework.modulith.ApplicationModule;
