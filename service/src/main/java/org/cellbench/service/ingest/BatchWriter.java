package org.cellbench.service.ingest;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.EntityManager;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cellbench.protocol.FeedLogin;
import org.cellbench.protocol.MessageKey;
import org.cellbench.protocol.Secret;
import org.cellbench.protocol.UnusableMessageException;
import org.cellbench.protocol.UpMessage;
import org.cellbench.protocol.Wire;
import org.cellbench.protocol.internal.PlainSamples;
import org.cellbench.service.database.KeyedPlans;
import org.cellbench.service.feeds.FeedMessages;
import org.cellbench.service.runs.RunsReceived;
import org.cellbench.service.sites.Site;
import org.cellbench.service.testers.Boot;
import org.cellbench.service.testers.ReceivedMessage;
import org.cellbench.service.testers.Testers;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/**
 * Stores messages in the caller's transaction. It checks the senders, reads the messages, drops repeats and adds the
 * rest to their runs. Each step takes one or two statements for all the batches together.
 */
@Service
@Transactional(propagation = Propagation.MANDATORY)
class BatchWriter {
    /** A message whose boot and seq could be read. {@code message} is null if the rest is unusable. */
    private record Numbered(
            long siteId,
            ReceivedMessage source,
            MessageKey key,
            @Nullable UpMessage message,
            long digest) {
        Boot boot() {
            return new Boot(source.tester(), key.boot());
        }

        /** This applies to a repeat too, since the tester may have dropped more since it first sent it. */
        List<UpMessage.SeqRange> dropped() {
            return message == null
                    ? List.of(new UpMessage.SeqRange(key.seq(), key.seq()))
                    : message.header().dropped();
        }
    }

    private final JdbcClient jdbc;
    private final EntityManager entities;
    private final Testers testers;
    private final FeedMessages feeds;
    private final MessageLedger ledger;
    private final DroppedSeqs dropped;
    private final SetAsideMessages setAside;
    private final RunRecorder recorder;
    private final IngestMeters meters;
    private final ApplicationEventPublisher events;

    BatchWriter(
            JdbcClient jdbc,
            EntityManager entities,
            Testers testers,
            FeedMessages feeds,
            MessageLedger ledger,
            DroppedSeqs dropped,
            SetAsideMessages setAside,
            RunRecorder recorder,
            IngestMeters meters,
            ApplicationEventPublisher events) {
        this.events = events;
        this.jdbc = jdbc;
        this.entities = entities;
        this.meters = meters;
        this.testers = testers;
        this.feeds = feeds;
        this.ledger = ledger;
        this.dropped = dropped;
        this.setAside = setAside;
        this.recorder = recorder;
    }

    void write(List<Delivery> deliveries) {
        jdbc.sql(KeyedPlans.SQL).update();
        takeOfFeeds(deliveries);
        List<Numbered> numbered = readOfOwnTesters(deliveries);
        if (numbered.isEmpty()) {
            return;
        }
        Map<Boot, Long> bootIds =
                ledger.lock(numbered.stream().map(Numbered::boot).collect(Collectors.toSet()));
        markDropped(numbered, bootIds);
        List<Arrival> fresh = withoutRepeats(numbered, bootIds);
        List<Arrival> stored = new ArrayList<>(fresh);
        List<Long> pending = recorder.record(fresh, bootIds, (refused, reason) -> {
            stored.remove(refused);
            setAside(refused.siteId(), refused.source(), reason);
        });
        if (!pending.isEmpty() && !deliveries.stream().allMatch(Delivery::backlog)) {
            events.publishEvent(new RunsReceived(pending));
        }
        meters.stored(stored);
    }

    void setAside(long siteId, ReceivedMessage message, String reason) {
        setAside.keep(site(siteId), message, reason);
    }

    private Site site(long id) {
        return entities.find(Site.class, id);
    }

    private void takeOfFeeds(List<Delivery> deliveries) {
        Map<Long, List<ReceivedMessage>> bySite = new TreeMap<>();
        for (Delivery delivery : deliveries) {
            delivery.messages().stream()
                    .filter(each -> FeedLogin.isName(each.tester()))
                    .forEach(each -> bySite.computeIfAbsent(delivery.siteId(), id -> new ArrayList<>())
                            .add(each));
        }
        bySite.forEach(
                (id, messages) -> feeds.take(site(id), messages, (message, reason) -> setAside(id, message, reason)));
    }

    /** Sets aside the messages of unknown and revoked testers. */
    private List<Numbered> readOfOwnTesters(List<Delivery> deliveries) {
        Map<String, Testers.Membership> known = testers.memberships(deliveries.stream()
                .flatMap(each -> each.messages().stream())
                .map(ReceivedMessage::tester)
                .collect(Collectors.toSet()));
        List<Numbered> own = new ArrayList<>();
        MessageDigest sha256 = Secret.newSha256();
        for (Delivery delivery : deliveries) {
            long siteId = delivery.siteId();
            for (ReceivedMessage source : delivery.messages()) {
                if (FeedLogin.isName(source.tester())) {
                    continue;
                }
                Testers.Membership member = known.get(source.tester());
                if (member == null || member.siteId() != siteId) {
                    setAside.keepForTester(site(siteId), source);
                } else if (Instant.ofEpochMilli(source.receivedUnixMs()).isBefore(member.until())) {
                    read(siteId, source, sha256).ifPresent(own::add);
                } else {
                    setAside(siteId, source, "tester " + source.tester() + " was revoked before this came");
                }
            }
        }
        return own;
    }

    /** Sets the message aside if it cannot be read. Returns nothing if even its boot and seq are unreadable. */
    private Optional<Numbered> read(long siteId, ReceivedMessage source, MessageDigest sha256) {
        byte[] payload = source.payload();
        try {
            PlainSamples plain = PlainSamples.read(payload).orElse(null);
            UpMessage message = plain != null ? plain.message() : Wire.readUp(payload);
            long digest = MessageLedger.digestOf(plain != null ? plain.content() : Wire.writeContent(message), sha256);
            return Optional.of(new Numbered(siteId, source, message.header().key(), message, digest));
        } catch (UnusableMessageException e) {
            setAside(siteId, source, String.valueOf(e.getMessage()));
            return Wire.readKey(payload).map(key -> new Numbered(siteId, source, key, null, 0));
        }
    }

    private void markDropped(List<Numbered> messages, Map<Boot, Long> bootIds) {
        Map<Boot, List<UpMessage.SeqRange>> byBoot = new HashMap<>();
        messages.stream()
                .filter(each -> !each.dropped().isEmpty())
                .forEach(each -> byBoot.computeIfAbsent(each.boot(), boot -> new ArrayList<>())
                        .addAll(each.dropped()));
        byBoot.forEach((boot, ofBoot) -> dropped.mark(requireNonNull(bootIds.get(boot)), ofBoot));
    }

    private List<Arrival> withoutRepeats(List<Numbered> messages, Map<Boot, Long> bootIds) {
        List<Numbered> usable =
                messages.stream().filter(each -> each.message() != null).toList();
        List<MessageLedger.Claim> claims = ledger.claim(usable.stream()
                .map(each -> new MessageLedger.Entry(
                        requireNonNull(bootIds.get(each.boot())), each.key().seq(), each.digest()))
                .toList());
        List<Arrival> fresh = new ArrayList<>();
        for (int i = 0; i < usable.size(); i++) {
            Numbered each = usable.get(i);
            if (claims.get(i) == MessageLedger.Claim.FIRST) {
                fresh.add(new Arrival(each.siteId(), each.source(), requireNonNull(each.message())));
            } else if (claims.get(i) == MessageLedger.Claim.CONFLICT) {
                setAside(
                        each.siteId(),
                        each.source(),
                        "boot " + each.key().boot() + ", seq " + each.key().seq()
                                + " came before with other content; each power-up needs a new boot");
            }
        }
        meters.repeated(Collections.frequency(claims, MessageLedger.Claim.REPEAT));
        return fresh;
    }
}
