package org.cellbench.service.ingest;

import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.sites.Site;
import org.cellbench.service.support.Turns;
import org.cellbench.service.testers.Tester;
import org.cellbench.service.testers.TesterAdded;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.TransientDataAccessException;
import org.springframework.stereotype.Service;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.support.TransactionTemplate;

/** Commits a batch so that no one message can hold up the others. */
@Service
class Ingest {
    private static final Logger LOG = LoggerFactory.getLogger(Ingest.class);
    /** SQLSTATE classes that the data causes, so that no retry helps: bad value, broken constraint, too large. */
    private static final Pattern DATA_FAULT = Pattern.compile("(22|23|54)...");

    private final BatchWriter writer;
    private final SetAside setAside;
    private final TransactionTemplate transaction;
    private final Turns turns = new Turns(4, Duration.ofSeconds(8));

    Ingest(BatchWriter writer, SetAside setAside, PlatformTransactionManager transactions) {
        this.writer = writer;
        this.setAside = setAside;
        this.transaction = new TransactionTemplate(transactions);
        transaction.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
    }

    /** Returns only when every message is committed, as used or as set aside. */
    void commit(Site site, List<Uplink.Spooled> messages) {
        turns.take();
        try {
            commitOrSplit(site, messages);
        } finally {
            turns.giveBack();
        }
    }

    private void commitOrSplit(Site site, List<Uplink.Spooled> messages) {
        try {
            transaction.executeWithoutResult(status -> writer.write(site, messages));
        } catch (RuntimeException e) {
            if (mayPass(e)) {
                throw e;
            }
            if (messages.size() == 1) {
                LOG.warn("Setting aside a message that could not be stored", e);
                setAside.keep(
                        site, messages.get(0), "could not be stored: " + NestedExceptionUtils.getMostSpecificCause(e));
            } else {
                messages.forEach(message -> commitOrSplit(site, List.of(message)));
            }
        }
    }

    /** Behind a workshop's own broker, a tester may have been sending before anyone added it here. */
    @TransactionalEventListener
    void on(TesterAdded event) {
        Tester tester = event.tester();
        long lastId = setAside.lastId();
        for (List<SetAside.Kept> kept = setAside.ofTester(tester, lastId);
                !kept.isEmpty();
                kept = setAside.ofTester(tester, lastId)) {
            List<SetAside.Kept> batch = kept;
            transaction.executeWithoutResult(status -> {
                setAside.remove(batch);
                writer.write(
                        tester.site(),
                        batch.stream().map(SetAside.Kept::message).toList());
            });
        }
    }

    /** Whether the same batch might be stored later, as when the database is away or its disk is full. */
    private static boolean mayPass(RuntimeException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException sql) {
                return !DATA_FAULT.matcher(String.valueOf(sql.getSQLState())).matches();
            }
        }
        return failure instanceof TransactionException || failure instanceof TransientDataAccessException;
    }
}
