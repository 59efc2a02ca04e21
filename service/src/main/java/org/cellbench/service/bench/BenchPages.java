package org.cellbench.service.bench;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;
import java.security.Principal;
import java.time.Clock;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.cellbench.protocol.TesterStatus;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.BatteryForm;
import org.cellbench.service.runs.RunView;
import org.cellbench.service.runs.Runs;
import org.cellbench.service.support.Flash;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.testers.ChannelView;
import org.cellbench.service.testers.Command;
import org.cellbench.service.testers.Commands;
import org.cellbench.service.testers.Tester;
import org.cellbench.service.testers.Testers;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** The pages work a tester's first channel. */
@Controller
@RequestMapping("/bench")
class BenchPages {
    private static final int CHANNEL = 0;

    private final Testers testers;
    private final Commands commands;
    private final Batteries batteries;
    private final Runs runs;
    private final Clock clock;

    BenchPages(Testers testers, Commands commands, Batteries batteries, Runs runs, Clock clock) {
        this.testers = testers;
        this.commands = commands;
        this.batteries = batteries;
        this.runs = runs;
        this.clock = clock;
    }

    @GetMapping
    String chooseTester(@RequestParam(required = false) @Nullable String tag, Model model) {
        List<ChannelView> channels = testers.all().stream()
                .map(this::channel)
                .sorted(Comparator.comparing(ChannelView::offline))
                .toList();
        model.addAttribute("channels", channels).addAttribute("tag", tag);
        return "bench/testers";
    }

    @GetMapping("/{id}")
    String prepare(@PathVariable String id, @RequestParam(defaultValue = "") String tag, Model model) {
        Tester tester = testers.require(id);
        ChannelView channel = channel(tester);
        model.addAttribute("channel", channel)
                .addAttribute(
                        "openRun",
                        channel.running() ? runs.openOn(tester, CHANNEL).orElse(null) : null)
                .addAttribute("tag", tag.strip())
                .addAttribute("battery", batteries.find(tag).orElse(null))
                .addAttribute("examples", tester.simulated() ? batteries.simulatedExamples() : List.of())
                .addAttribute("sites", List.of(tester.site()));
        model.asMap()
                .putIfAbsent(
                        "form", BatteryForm.blank(tag.strip(), tester.site().code()));
        return "bench/prepare";
    }

    @PostMapping("/{id}/battery")
    String addBattery(@PathVariable String id, BatteryForm form, Model model, RedirectAttributes redirect) {
        try {
            redirect.addAttribute(
                    "tag", batteries.register(form.toInput(), false).tag());
            return "redirect:/bench/{id}";
        } catch (RefusedException e) {
            model.addAttribute("form", form).addAttribute("refusal", e);
            return prepare(id, requireNonNullElse(form.tag(), ""), model);
        }
    }

    @PostMapping("/{id}/start")
    String start(
            @PathVariable String id,
            @RequestParam String tag,
            @RequestParam(defaultValue = "false") boolean clamped,
            @RequestParam(defaultValue = "false") boolean charged,
            Principal user,
            RedirectAttributes redirect) {
        try {
            if (!clamped) {
                throw RefusedException.invalid("clamped", "Check the clamps and tick the box first.");
            }
            return "redirect:/bench/{id}/tests/"
                    + commands.startLoadTest(id, CHANNEL, tag, charged, user.getName())
                            .id();
        } catch (RefusedException e) {
            redirect.addAttribute("tag", tag).addFlashAttribute(Flash.PROBLEM, e.explanation());
            return "redirect:/bench/{id}";
        }
    }

    @GetMapping("/{id}/tests/{commandId}")
    String watch(@PathVariable String id, @PathVariable String commandId, Model model) {
        Tester tester = testers.require(id);
        Command command = commands.require(id, commandId);
        Optional<RunView> run = runs.startedBy(tester, commandId);
        model.addAttribute("channel", channel(tester))
                .addAttribute("commandId", commandId)
                .addAttribute("tag", command.order().battery())
                .addAttribute("view", run.orElse(null))
                .addAttribute("failure", run.isPresent() ? null : whyNotStarted(command));
        return "bench/test";
    }

    @PostMapping("/{id}/stop")
    String stop(
            @PathVariable String id,
            @RequestParam(defaultValue = "0") int channel,
            Principal user,
            RedirectAttributes flash,
            HttpServletRequest request) {
        commands.stop(id, channel, user.getName());
        if (request.getHeader("HX-Request") != null) {
            return "parts/live :: stopSent";
        }
        flash.addFlashAttribute(Flash.NOTICE, "Stop was sent.");
        return "redirect:/bench/{id}";
    }

    private @Nullable String whyNotStarted(Command command) {
        if (command.isUnanswered(clock.instant())) {
            return "unanswered";
        }
        return TesterStatus.Reply.ACCEPTED.equals(command.reply()) ? null : command.reply();
    }

    private ChannelView channel(Tester tester) {
        return ChannelView.of(tester, CHANNEL, clock.instant());
    }
}
