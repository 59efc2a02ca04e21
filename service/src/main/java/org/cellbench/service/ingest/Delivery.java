package org.cellbench.service.ingest;

import java.util.List;
import org.cellbench.service.testers.ReceivedMessage;

/** Messages from one site. A backlog is old enough that nobody is waiting for it. */
record Delivery(long siteId, List<ReceivedMessage> messages, boolean backlog) {}
