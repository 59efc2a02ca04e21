package org.cellbench.service.testers;

import static java.util.Objects.requireNonNullElse;

import java.security.Principal;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.cellbench.protocol.Limits;
import org.cellbench.protocol.Procedure;
import org.cellbench.protocol.Secret;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.service.support.InputCheck;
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
            List<TesterStatus.Channel> channels) {}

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

    /** {@code type} is start or stop; a start needs {@code procedure} and {@code battery}. */
    record NewCommand(
            @Nullable String type,
            @Nullable Double channel,
            @Nullable String procedure,
            @Nullable String battery,
            @Nullable Boolean chargedRecently) {}

    /** {@code reply} is null until the tester answers. */
    record CommandJson(String id, @Nullable String reply) {
        static CommandJson of(Command command) {
            return new CommandJson(command.id(), command.reply());
        }
    }

    private final Testers testers;
    private final Edges edges;
    private final Commands commands;
    private final Clock clock;

    TesterApi(Testers testers, Edges edges, Commands commands, Clock clock) {
        this.testers = testers;
        this.edges = edges;
        this.commands = commands;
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

    @PostMapping("/testers/{id}/commands")
    @ResponseStatus(HttpStatus.ACCEPTED)
    CommandJson issueCommand(@PathVariable String id, @RequestBody NewCommand input, Principal user) {
        InputCheck check = new InputCheck();
        int channel = check.wholeNumber(
                "channel", "The channel", requireNonNullElse(input.channel(), 0.0), 0, Limits.CHANNELS - 1);
        if ("stop".equals(input.type())) {
            check.refuseIfAny();
            return CommandJson.of(commands.stop(id, channel, user.getName()));
        }
        if (!"start".equals(input.type())) {
            check.problem("type", "The type must be start or stop.");
        }
        if (!Procedure.LOAD_TEST.wireName().equals(input.procedure())) {
            check.problem("procedure", "Only the procedure load_test can be started.");
        }
        String tag = check.line("battery", "The battery's tag", input.battery(), Limits.TAG_BYTES);
        check.refuseIfAny();
        return CommandJson.of(
                commands.startLoadTest(id, channel, tag, Boolean.TRUE.equals(input.chargedRecently()), user.getName()));
    }

    @GetMapping("/testers/{id}/commands/{commandId}")
    CommandJson command(@PathVariable String id, @PathVariable String commandId) {
        return CommandJson.of(commands.require(id, commandId));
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
                status.channels());
    }
}
