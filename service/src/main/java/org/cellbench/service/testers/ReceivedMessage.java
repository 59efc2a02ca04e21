package org.cellbench.service.testers;

/** What an edge agent received from a tester or a sensor, byte for byte. {@code tester} is the sender's login. */
@SuppressWarnings("ArrayRecordComponent") // Two messages with the same bytes are still two messages.
public record ReceivedMessage(String tester, long receivedUnixMs, byte[] payload) {}
