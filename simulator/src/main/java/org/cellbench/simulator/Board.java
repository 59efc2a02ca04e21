package org.cellbench.simulator;

/** The boards that the firmware core knows. */
public enum Board {
    REFERENCE(4),
    CLASSIC(1);

    final int channels;

    Board(int channels) {
        this.channels = channels;
    }
}
