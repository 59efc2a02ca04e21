package org.cellbench.service.uplink;

import jakarta.servlet.http.HttpServletResponse;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.cellbench.protocol.Uplink;
import org.cellbench.service.access.EdgeIdentity;
import org.cellbench.service.commands.Commands;
import org.cellbench.service.database.Workload;
import org.cellbench.service.edges.EdgeTraffic;
import org.cellbench.service.edges.Edges;
import org.cellbench.service.feeds.FeedTable;
import org.cellbench.service.firmware.DueUpdates;
import org.cellbench.service.replicas.ReplicaSignals;
import org.cellbench.service.sites.Site;
import org.cellbench.service.testers.Testers;
import org.cellbench.service.web.OpenResponses;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;

/** The edge agent's routes for everything except measurements. */
@RestController
class UplinkApi {
    private final Edges edges;
    private final EdgeTraffic traffic;
    private final Testers testers;
    private final FeedTable feeds;
    private final HeartbeatReceiver heartbeats;
    private final Commands commands;
    private final DueUpdates updates;
    private final ReplicaSignals signals;
    private final OpenResponses openResponses;
    private final Clock clock;
    private final AsyncTaskExecutor executor;

    UplinkApi(
            Edges edges,
            EdgeTraffic traffic,
            Testers testers,
            FeedTable feeds,
            HeartbeatReceiver heartbeats,
            Commands commands,
            DueUpdates updates,
            ReplicaSignals signals,
            OpenResponses openResponses,
            Clock clock,
            @Qualifier("applicationTaskExecutor") AsyncTaskExecutor executor) {
        this.clock = clock;
        this.openResponses = openResponses;
        this.edges = edges;
        this.traffic = traffic;
        this.testers = testers;
        this.feeds = feeds;
        this.heartbeats = heartbeats;
        this.commands = commands;
        this.updates = updates;
        this.signals = signals;
        this.executor = executor;
    }

    @GetMapping(Uplink.CREDENTIALS)
    Uplink.Credentials credentials(@AuthenticationPrincipal EdgeIdentity edge) {
        Site site = edges.require(edge.edgeId()).site();
        return new Uplink.Credentials(testers.passwordHashes(site), feeds.logins(site.id()));
    }

    @GetMapping(Uplink.UPDATES)
    Uplink.Updates dueUpdates(@AuthenticationPrincipal EdgeIdentity edge) {
        return updates.at(edges.require(edge.edgeId()).site());
    }

    @GetMapping(Uplink.IMAGES + "{sha256}")
    ResponseEntity<byte[]> dueImage(@AuthenticationPrincipal EdgeIdentity edge, @PathVariable String sha256) {
        return ResponseEntity.ok()
                .contentType(MediaType.APPLICATION_OCTET_STREAM)
                .body(updates.image(edges.require(edge.edgeId()).site(), sha256));
    }

    @PostMapping(Uplink.HEARTBEAT)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void heartbeat(
            @AuthenticationPrincipal EdgeIdentity edge,
            @RequestBody Uplink.Heartbeat heartbeat,
            HttpServletResponse response) {
        response.setHeader(Uplink.GATHER_HEADER, traffic.gatherMs());
        heartbeats.take(edge.edgeId(), heartbeat);
    }

    /** Answers when a command or a changed login waits. It marks nothing, so a dead connection loses no Stop. */
    @PostMapping(Uplink.COMMANDS)
    DeferredResult<Uplink.Orders> awaitCommands(
            @AuthenticationPrincipal EdgeIdentity edge, @RequestBody Uplink.CommandPoll poll) {
        Instant polledAt = clock.instant();
        commands.markRelayed(edge.edgeId(), poll.handled());
        Site site = edges.require(edge.edgeId()).site();
        Uplink.Orders none = new Uplink.Orders(List.of(), false);
        // Agents that connected together would otherwise all ask again together, for as long as they run.
        long longestMs = Uplink.COMMAND_WAIT.toMillis();
        long waitMs = ThreadLocalRandom.current().nextLong(longestMs * 2 / 3, longestMs);
        var answer = new DeferredResult<Uplink.Orders>(waitMs, none);
        Runnable check = () -> answerIfAnyWait(() -> commands.waitingFor(edge.edgeId(), poll, polledAt), answer);
        Runnable poller = () -> executor.execute(() -> Workload.STOP.run(check));
        List<Runnable> releases = List.of(
                signals.listen(Commands.signalFor(edge.edgeId()), poller),
                signals.listen(Testers.loginsSignal(site), () -> answer.setResult(new Uplink.Orders(List.of(), true))),
                openResponses.hold(() -> answer.setResult(none)));
        answer.onCompletion(() -> releases.forEach(Runnable::run));
        check.run();
        return answer;
    }

    private static void answerIfAnyWait(Supplier<List<Uplink.Relayed>> poller, DeferredResult<Uplink.Orders> answer) {
        try {
            List<Uplink.Relayed> waiting = poller.get();
            if (!waiting.isEmpty()) {
                answer.setResult(new Uplink.Orders(waiting, false));
            }
        } catch (RuntimeException e) {
            answer.setErrorResult(e);
        }
    }
}
