package org.cellbench.service.ingest;

import jakarta.servlet.http.HttpServletResponse;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.access.EdgeIdentity;
import org.cellbench.service.edges.EdgeTraffic;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Listed;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.testers.ReceivedMessage;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

@RestController
record IngestApi(IngestService ingest, EdgeTraffic edges, SetAsideList setAside, Clock clock) {
    /** A smaller batch is never taken for backlog, so an agent whose clock is behind still has its live messages taken first. */
    private static final int SMALLEST_BACKLOG_BYTES = 12 << 10;

    /** A message that an agent sends as live is a little older when it arrives, and the two clocks may differ. */
    private static final Duration CLOCK_MARGIN = Duration.ofSeconds(30);

    private static final String LIVE_RETRY_AFTER_S = "1";
    private static final String BACKLOG_RETRY_AFTER_S = "30";

    @PostMapping(Uplink.BATCHES)
    Uplink.Receipt takeBatch(
            @AuthenticationPrincipal EdgeIdentity edge, @RequestBody Uplink.Batch batch, HttpServletResponse response) {
        if (batch.messages() == null || batch.messages().size() > Uplink.BATCH_MESSAGES) {
            throw RefusedException.ofField(
                    HttpStatus.BAD_REQUEST,
                    "messages",
                    "A batch holds a list of at most " + Uplink.BATCH_MESSAGES + " messages.");
        }
        List<ReceivedMessage> messages =
                batch.messages().stream().map(IngestApi::decoded).toList();
        Delivery delivery = new Delivery(edges.siteIdOf(edge.edgeId()), messages, isBacklog(messages));
        try {
            ingest.commit(delivery);
        } catch (RefusedException busy) {
            response.setHeader(
                    HttpHeaders.RETRY_AFTER, delivery.backlog() ? BACKLOG_RETRY_AFTER_S : LIVE_RETRY_AFTER_S);
            throw busy;
        }
        response.setHeader(Uplink.GATHER_HEADER, edges.gatherMs());
        return new Uplink.Receipt(messages.size());
    }

    private boolean isBacklog(List<ReceivedMessage> messages) {
        long liveSinceUnixMs =
                clock.millis() - Uplink.LIVE_AGE.plus(CLOCK_MARGIN).toMillis();
        return messages.stream()
                        .filter(each -> each.receivedUnixMs() < liveSinceUnixMs)
                        .mapToLong(each -> each.payload().length)
                        .sum()
                >= SMALLEST_BACKLOG_BYTES;
    }

    private static ReceivedMessage decoded(Uplink.@Nullable Spooled message) {
        if (message == null || message.tester() == null || message.payload() == null) {
            throw incomplete();
        }
        try {
            return new ReceivedMessage(message.tester(), message.receivedUnixMs(), message.bytes());
        } catch (IllegalArgumentException notBase64) {
            throw incomplete();
        }
    }

    private static RefusedException incomplete() {
        return RefusedException.ofField(
                HttpStatus.BAD_REQUEST, "messages", "Each message needs a tester, and its payload in Base64.");
    }

    @GetMapping("/api/v1/set-aside")
    @RequiresRole(Role.ADMINISTRATOR)
    @Listed(SetAsideList.class)
    Listing<SetAsideList.Entry> listSetAside(ListQuery query) {
        return setAside.listing(query);
    }
}
