package org.cellbench.edge;

import org.cellbench.protocol.Topic;

/** The way to the testers: the agent's own endpoint, or the workshop's broker. */
interface MqttSide extends AutoCloseable {
    /** Now or never: nothing is retained or queued for a tester that is away. */
    void publish(String tester, Topic topic, byte[] payload);

    /** Whether testers' messages can reach it now. */
    boolean isOpen();

    @Override
    void close();
}
