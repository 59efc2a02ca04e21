package org.cellbench.benchmark;

/** Carries what a simulated tester publishes. It is called on the event loop of the tester's pool. */
interface TesterLink {
    void publishUp(String json);

    /** {@code hasNews} is true if the status differs from the one before in more than its readings and times. */
    void publishStatus(String json, boolean hasNews);

    /** Tells whether the tester may publish more without waiting for acknowledgements. */
    default boolean hasRoom() {
        return true;
    }
}
