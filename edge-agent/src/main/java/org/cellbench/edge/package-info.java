/** The edge agent: takes a workshop's messages over MQTT, keeps them on disk, and forwards them to the service. */
@NullMarked
package org.cellbench.edge;

import org.jspecify.annotations.NullMarked;
