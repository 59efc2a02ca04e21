package org.cellbench.service.ingest;

import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.cellbench.service.database.GroupCommit;
import org.cellbench.service.events.DurableListener;
import org.cellbench.service.events.Sweep;
import org.cellbench.service.feeds.FeedChanged;
import org.cellbench.service.roles.AllSites;
import org.cellbench.service.runs.BacklogReceived;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.testers.ReceivedMessage;
import org.cellbench.service.testers.Tester;
import org.cellbench.service.testers.TesterAdded;
import org.cellbench.service.testers.Testers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.TransientDataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.support.TransactionTemplate;

/** Commits a batch so that one bad message cannot block the others. */
@Service
class IngestService {
    private static final Logger LOG = LoggerFactory.getLogger(IngestService.class);
    /** No retry helps these SQLSTATE classes: a bad value, a broken constraint, and an exceeded limit. */
    private static final Pattern DATA_FAULT = Pattern.compile("(22|23|54)...");

    /** A larger batch gains little from sharing a transaction, and would delay the others in it. */
    private static final int MOST_MESSAGES_TO_SHARE = 200;

    private static final int MESSAGES_IN_A_GROUP = 1_000;

    private final BatchWriter writer;
    private final SetAsideMessages setAside;
    private final Testers testers;
    private final Sites sites;
    private final TransactionTemplate transaction;
    private final BatchTurns turns;
    private final GroupCommit<Delivery> groups;
    private final ApplicationEventPublisher events;

    IngestService(
            BatchWriter writer,
            SetAsideMessages setAside,
            Testers testers,
            Sites sites,
            TransactionTemplate transaction,
            JdbcClient jdbc,
            BatchTurns turns,
            ApplicationEventPublisher events) {
        this.turns = turns;
        this.events = events;
        this.groups = new GroupCommit<>(
                transaction, jdbc, writer::write, each -> each.messages().size(), MESSAGES_IN_A_GROUP);
        this.writer = writer;
        this.setAside = setAside;
        this.testers = testers;
        this.sites = sites;
        this.transaction = transaction;
    }

    /** Returns only when every message is committed, as used or as set aside. */
    void commit(Delivery delivery) {
        boolean mayShare = !delivery.backlog() && delivery.messages().size() <= MOST_MESSAGES_TO_SHARE;
        if (!(mayShare && groups.tryStore(delivery))) {
            turns.inTurn(
                    delivery,
                    () -> commitOrSplit(
                            delivery.siteId(),
                            delivery.backlog(),
                            delivery.messages(),
                            message -> message,
                            taken -> {}));
        }
        if (delivery.backlog()) {
            events.publishEvent(new BacklogReceived());
        }
    }

    /** {@code release} runs in whichever transaction stores those items or sets them aside. */
    private <T> void commitOrSplit(
            long siteId,
            boolean backlog,
            List<T> items,
            Function<T, ReceivedMessage> message,
            Consumer<List<T>> release) {
        try {
            transaction.executeWithoutResult(status -> {
                release.accept(items);
                writer.write(
                        List.of(new Delivery(siteId, items.stream().map(message).toList(), backlog)));
            });
        } catch (RuntimeException e) {
            if (isTransient(e)) {
                throw e;
            }
            if (items.size() == 1) {
                LOG.warn("Setting aside a message that could not be stored", e);
                transaction.executeWithoutResult(status -> {
                    release.accept(items);
                    writer.setAside(
                            siteId,
                            message.apply(items.get(0)),
                            "could not be stored: " + NestedExceptionUtils.getMostSpecificCause(e));
                });
            } else {
                items.forEach(item -> commitOrSplit(siteId, backlog, List.of(item), message, release));
            }
        }
    }

    /** Behind a workshop's own broker, a tester may have been sending before anyone added it here. */
    @DurableListener(id = "ingest.testerAdded")
    @AllSites
    void on(TesterAdded event) {
        replay(testers.require(event.testerId()));
    }

    /** With the right field or scale, a sensor's earlier messages can be read. Those that still cannot are set aside anew. */
    @DurableListener(id = "ingest.feedChanged")
    @AllSites
    void on(FeedChanged event) {
        Site site = sites.named(event.site());
        long lastId = setAside.lastId();
        replay(site, () -> setAside.ofFeed(site.id(), event.vehicleId(), lastId));
    }

    /** This finds a message that was set aside at the moment when its tester was added. */
    @Sweep
    @AllSites
    void sweep() {
        setAside.awaitedTesters().forEach(id -> replay(testers.require(id)));
    }

    private void replay(Tester tester) {
        try {
            replay(tester.site(), () -> setAside.awaiting(tester));
        } catch (RuntimeException e) {
            LOG.warn("The early messages of {} wait for the next sweep: {}", tester.id(), e.toString());
        }
    }

    private void replay(Site site, Supplier<List<SetAsideMessages.Kept>> nextBatch) {
        for (List<SetAsideMessages.Kept> kept = nextBatch.get(); !kept.isEmpty(); kept = nextBatch.get()) {
            commitOrSplit(site.id(), false, kept, SetAsideMessages.Kept::message, setAside::remove);
        }
    }

    /** Tells whether a retry might store the batch, as after a database outage or a full disk. */
    private static boolean isTransient(RuntimeException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException sql) {
                return !DATA_FAULT.matcher(String.valueOf(sql.getSQLState())).matches();
            }
        }
        return failure instanceof TransactionException || failure instanceof TransientDataAccessException;
    }
}
