package org.cellbench.system;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import org.cellbench.edge.EdgeAgent;
import org.cellbench.edge.EdgeSettings;
import org.cellbench.service.testing.Workshop;

final class EdgeAgents {
    private EdgeAgents() {}

    /** Starts a real edge agent for this workshop, in this JVM and on a free port. */
    static EdgeAgent start(Workshop shop, Path spool, String serviceUrl) throws IOException {
        return EdgeAgent.start(new EdgeSettings(
                spool, URI.create(serviceUrl), shop.edge.token(), new EdgeSettings.Listen("127.0.0.1", 0)));
    }
}
