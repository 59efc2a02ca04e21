package org.cellbench.service.ingest;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.cellbench.protocol.MessageKey;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.UpMessage;
import org.cellbench.protocol.Uplink;
import org.cellbench.protocol.Wire;
import org.cellbench.service.runs.RunRecorder;
import org.cellbench.service.sites.Site;
import org.cellbench.service.testers.Tester;
import org.cellbench.service.testers.Testers;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Stores messages in the caller's transaction: check the sender, read, drop repeats, file under runs. */
@Service
@Transactional(propagation = Propagation.MANDATORY)
class BatchWriter {
    private record Boot(String tester, String boot) {}

    private record Fresh(Uplink.Spooled source, UpMessage message) implements RunRecorder.Arrival {
        @Override
        public Instant receivedAt() {
            return Instant.ofEpochMilli(source.receivedUnixMs());
        }
    }

    private final Testers testers;
    private final MessageLedger ledger;
    private final SetAside setAside;
    private final RunRecorder recorder;

    BatchWriter(Testers testers, MessageLedger ledger, SetAside setAside, RunRecorder recorder) {
        this.testers = testers;
        this.ledger = ledger;
        this.setAside = setAside;
        this.recorder = recorder;
    }

    void write(Site site, List<Uplink.Spooled> messages) {
        Map<String, Tester> own = testers.ofSite(
                site, messages.stream().map(Uplink.Spooled::tester).toList());
        // Sorted, so that two batches take their locks in the same order.
        Map<Boot, List<Uplink.Spooled>> byBoot =
                new TreeMap<>(Comparator.comparing(Boot::tester).thenComparing(Boot::boot));
        for (Uplink.Spooled message : messages) {
            if (!own.containsKey(message.tester())) {
                setAside.keep(
                        site,
                        message,
                        "site " + site.code() + " has no tester " + message.tester()
                                + "; add it, and its messages are taken in");
                continue;
            }
            Optional<MessageKey> key = Wire.readKey(message.bytes());
            if (key.isPresent()) {
                byBoot.computeIfAbsent(new Boot(message.tester(), key.get().boot()), boot -> new ArrayList<>())
                        .add(message);
            } else {
                read(site, message);
            }
        }
        byBoot.forEach((boot, ofBoot) -> writeBoot(requireNonNull(own.get(boot.tester())), boot.boot(), ofBoot));
    }

    private void writeBoot(Tester tester, String boot, List<Uplink.Spooled> messages) {
        long bootId = ledger.lockBoot(tester.id(), boot);
        List<Fresh> fresh = new ArrayList<>();
        for (Uplink.Spooled source : messages) {
            Optional<UpMessage> message = read(tester.site(), source);
            if (message.isEmpty()) {
                long seq = Wire.readKey(source.bytes()).orElseThrow().seq();
                ledger.markHoles(bootId, seq, seq);
            } else if (isFirst(bootId, message.get(), tester.site(), source)) {
                message.get()
                        .header()
                        .dropped()
                        .forEach(range -> ledger.markHoles(bootId, range.first(), range.last()));
                fresh.add(new Fresh(source, message.get()));
            }
        }
        recorder.record(
                tester,
                boot,
                fresh,
                (first, last) -> ledger.holesIfAllAccountedFor(bootId, first, last),
                (refused, reason) -> setAside.keep(tester.site(), refused.source(), reason));
    }

    /** Sets the message aside if it cannot be read. */
    private Optional<UpMessage> read(Site site, Uplink.Spooled source) {
        try {
            return Optional.of(Wire.readUp(source.bytes()));
        } catch (UnusableMessageException e) {
            setAside.keep(site, source, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    private boolean isFirst(long bootId, UpMessage message, Site site, Uplink.Spooled source) {
        MessageLedger.Claim claim = ledger.claim(bootId, message);
        if (claim == MessageLedger.Claim.CONFLICT) {
            MessageKey key = message.header().key();
            setAside.keep(
                    site,
                    source,
                    "boot " + key.boot() + ", seq " + key.seq()
                            + " came before with other content; each power-up needs a new boot");
        }
        return claim == MessageLedger.Claim.FIRST;
    }
}
