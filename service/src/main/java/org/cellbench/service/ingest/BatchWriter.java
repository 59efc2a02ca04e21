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
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Stores messages in the caller's transaction: check the sender, read, drop repeats, file under runs. */
@Service
@Transactional(propagation = Propagation.MANDATORY)
class BatchWriter {
    private record Boot(String tester, String boot) {}

    /** One that says which it is; {@code message} is null if the rest of it is unusable. */
    private record Numbered(
            Uplink.Spooled source, MessageKey key, @Nullable UpMessage message) {}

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

    private final IngestMeters meters;

    BatchWriter(Testers testers, MessageLedger ledger, SetAside setAside, RunRecorder recorder, IngestMeters meters) {
        this.meters = meters;
        this.testers = testers;
        this.ledger = ledger;
        this.setAside = setAside;
        this.recorder = recorder;
    }

    void write(Site site, List<Uplink.Spooled> messages) {
        Map<String, Tester> own = testers.ofSite(
                site, messages.stream().map(Uplink.Spooled::tester).toList());
        // Sorted, so that two batches take their locks in the same order.
        Map<Boot, List<Numbered>> byBoot =
                new TreeMap<>(Comparator.comparing(Boot::tester).thenComparing(Boot::boot));
        for (Uplink.Spooled source : messages) {
            Tester sender = own.get(source.tester());
            if (sender != null && sender.wasRevokedAt(Instant.ofEpochMilli(source.receivedUnixMs()))) {
                setAside.keep(site, source, "tester " + sender.id() + " was revoked before this came");
            } else if (sender != null) {
                read(site, source)
                        .ifPresent(each -> byBoot.computeIfAbsent(
                                        new Boot(source.tester(), each.key().boot()), boot -> new ArrayList<>())
                                .add(each));
            } else {
                setAside.keep(
                        site,
                        source,
                        "site " + site.code() + " has no tester " + source.tester()
                                + "; add it, and its messages are taken in");
            }
        }
        byBoot.forEach((boot, ofBoot) -> writeBoot(requireNonNull(own.get(boot.tester())), boot.boot(), ofBoot));
    }

    private void writeBoot(Tester tester, String boot, List<Numbered> messages) {
        long bootId = ledger.lockBoot(tester.id(), boot);
        List<Fresh> fresh = new ArrayList<>();
        List<UpMessage.SeqRange> holes = new ArrayList<>();
        for (Numbered each : messages) {
            UpMessage message = each.message();
            if (message == null) {
                holes.add(new UpMessage.SeqRange(each.key().seq(), each.key().seq()));
                continue;
            }
            if (isFirst(bootId, message, tester.site(), each.source())) {
                fresh.add(new Fresh(each.source(), message));
            }
            // Of a repeat too: the tester may have given up more since it first sent this one.
            holes.addAll(message.header().dropped());
        }
        ledger.markHoles(bootId, holes);
        List<Fresh> stored = new ArrayList<>(fresh);
        recorder.record(
                tester,
                boot,
                fresh,
                (first, last) -> ledger.holesIfAllAccountedFor(bootId, first, last),
                (refused, reason) -> {
                    stored.remove(refused);
                    setAside.keep(tester.site(), refused.source(), reason);
                });
        meters.stored(stored);
    }

    /** Sets the message aside if it cannot be read. Empty if not even its boot and seq can. */
    private Optional<Numbered> read(Site site, Uplink.Spooled source) {
        byte[] payload = source.bytes();
        try {
            UpMessage message = Wire.readUp(payload);
            return Optional.of(new Numbered(source, message.header().key(), message));
        } catch (UnusableMessageException e) {
            setAside.keep(site, source, String.valueOf(e.getMessage()));
            return Wire.readKey(payload).map(key -> new Numbered(source, key, null));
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
        } else if (claim == MessageLedger.Claim.REPEAT) {
            meters.repeated();
        }
        return claim == MessageLedger.Claim.FIRST;
    }
}
