package org.cellbench.service.testers;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.cellbench.protocol.Secret;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.service.support.Listing;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1")
class TesterApi {
    record NewTester(
            @Nullable String id,
            @Nullable String site,
            @Nullable String name) {}

    record TesterLogin(String id, String site, String password) {}

    record TesterJson(
            String id,
            String name,
            String site,
            boolean simulated,
            boolean online,
            @Nullable Instant heardAt,
            List<TesterStatus.Channel> channels,
            TesterStatus.@Nullable Outbox outbox) {}

    record NewEdge(@Nullable String site, @Nullable String name) {}

    record EdgeLogin(long id, String site, String token) {}

    record EdgeJson(
            long id,
            String name,
            String site,
            boolean online,
            @Nullable Instant heardAt,
            long backlogMessages,
            long backlogAgeMs) {}

    private final Testers testers;
    private final Edges edges;
    private final Clock clock;

    TesterApi(Testers testers, Edges edges, Clock clock) {
        this.testers = testers;
        this.edges = edges;
        this.clock = clock;
    }

    @GetMapping("/testers")
    Listing<TesterJson> listTesters() {
        return Listing.whole(testers.all()).map(this::json);
    }

    @GetMapping("/testers/{id}")
    TesterJson tester(@PathVariable String id) {
        return json(testers.require(id));
    }

    @PostMapping("/testers")
    @ResponseStatus(HttpStatus.CREATED)
    TesterLogin addTester(@RequestBody NewTester input) {
        String password = Secret.generate();
        Tester tester = testers.add(input.id(), input.site(), input.name(), password, false);
        return new TesterLogin(tester.id(), tester.site().code(), password);
    }

    @GetMapping("/edges")
    Listing<EdgeJson> listEdges() {
        return Listing.whole(edges.all())
                .map(edge -> new EdgeJson(
                        edge.id(),
                        edge.name(),
                        edge.site().code(),
                        edge.isOnline(clock.instant()),
                        edge.heardAt(),
                        edge.backlogMessages(),
                        edge.backlogAgeMs()));
    }

    @PostMapping("/edges")
    @ResponseStatus(HttpStatus.CREATED)
    EdgeLogin addEdge(@RequestBody NewEdge input) {
        String token = Secret.generate();
        Edge edge = edges.add(input.site(), input.name(), token);
        return new EdgeLogin(edge.id(), edge.site().code(), token);
    }

    private TesterJson json(Tester tester) {
        TesterStatus status = tester.statusAt(clock.instant());
        return new TesterJson(
                tester.id(),
                tester.name(),
                tester.site().code(),
                tester.simulated(),
                status.online(),
                tester.heardAt(),
                status.channels(),
                status.outbox());
    }
}
