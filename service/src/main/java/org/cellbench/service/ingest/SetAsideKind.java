package org.cellbench.service.ingest;

import java.time.Duration;
import org.cellbench.protocol.WireName;

/** Why a message is set aside, and the room that follows from it. The kinds share no room. */
enum SetAsideKind implements WireName {
    /** It will never be taken in, and only shows what is wrong. So a sender's newest replace its oldest. */
    UNUSABLE(new Room(10_000, 32), new Room(200_000, 256), new Room(1_000_000, 1_024), Duration.ofDays(90)),

    /** It may be a measurement, once its tester is added or its feed is corrected. So nothing ever replaces it. */
    WAITING(new Room(200_000, 128), new Room(1_000_000, 1_024), new Room(4_000_000, 4_096), Duration.ofDays(365));

    record Room(long messages, long megabytes) {
        long bytes() {
            return megabytes << 20;
        }
    }

    /** A sender has this much even when its site or the whole service is full, so that none can shut another out. */
    static final Room RESERVED = new Room(100, 1);

    @SuppressWarnings("ImmutableEnumChecker") // It is a record of numbers.
    final Room ofSender;

    @SuppressWarnings("ImmutableEnumChecker")
    final Room ofSite;

    @SuppressWarnings("ImmutableEnumChecker")
    final Room ofAll;

    final Duration kept;

    SetAsideKind(Room ofSender, Room ofSite, Room ofAll, Duration kept) {
        this.ofSender = ofSender;
        this.ofSite = ofSite;
        this.ofAll = ofAll;
        this.kept = kept;
    }
}
