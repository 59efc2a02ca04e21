package org.cellbench.service.bench;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.batteries.BatteryForm;
import org.cellbench.service.batteries.ScannedTags;
import org.cellbench.service.commands.ChannelView;
import org.cellbench.service.commands.Channels;
import org.cellbench.service.forms.KeptForm;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.results.RunViews;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.runs.Calibrations;
import org.cellbench.service.testers.Tester;
import org.cellbench.service.testers.Testers;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** The pages on which a mechanic names a battery and starts a run. */
@Controller
@RequestMapping("/bench")
@RequiresRole(Role.VIEWER)
record BenchPages(
        Testers testers,
        RunStarter starts,
        Batteries batteries,
        RunViews runs,
        Calibrations calibrations,
        QuickStart quickStart,
        Clock clock,
        Channels channels) {
    @GetMapping("/{id}")
    String prepare(
            @PathVariable String id, @RequestParam(defaultValue = "0") int channel, StartForm start, Model model) {
        ChannelView view = addChannel(id, channel, model);
        Tester tester = view.tester();
        String tag = ScannedTags.tagIn(requireNonNullElse(start.tag(), ""));
        Optional<Battery> battery = batteries.find(tag);
        List<BenchJob> jobs =
                battery.map(known -> BenchJob.choices(view, known)).orElse(List.of());
        model.addAttribute("tag", tag)
                .addAttribute("battery", battery.orElse(null))
                .addAttribute("start", start)
                .addAttribute("jobs", jobs)
                .addAttribute(
                        "job",
                        BenchJob.named(start.job())
                                .filter(jobs::contains)
                                .or(() -> jobs.stream().findFirst())
                                .orElse(null))
                .addAttribute("examples", tester.simulated() ? batteries.simulatedExamples() : List.of())
                .addAttribute("sites", List.of(tester.site()));
        model.asMap().putIfAbsent("form", BatteryForm.blank(tag, tester.site().code(), 6));
        return "bench/prepare";
    }

    /** A battery's page calls this to keep its start buttons current. */
    @GetMapping("/-/quick")
    String quickStartStates(@RequestParam String tag, Model model) {
        model.addAttribute("channels", quickStart.channelsFor(batteries.require(tag)));
        return "parts/start-fields :: quickStates";
    }

    @GetMapping("/{id}/calibration")
    String calibration(@PathVariable String id, @RequestParam(defaultValue = "0") int channel, Model model) {
        addChannel(id, channel, model);
        return "bench/calibration";
    }

    @PostMapping("/{id}/battery")
    @RequiresRole(Role.TECHNICIAN)
    String addBattery(
            @PathVariable String id,
            @RequestParam(defaultValue = "0") int channel,
            BatteryForm form,
            StartForm start,
            Model model,
            RedirectAttributes redirect) {
        try {
            redirect.addAttribute(
                            "tag", batteries.register(form.toInput(), false).tag())
                    .addAttribute("channel", channel);
            return "redirect:/bench/{id}";
        } catch (RefusedException e) {
            model.addAttribute("form", form).addAttribute("refusal", e);
            return prepare(id, channel, start, model);
        }
    }

    @PostMapping("/{id}/start")
    @RequiresRole(Role.TECHNICIAN)
    String start(@PathVariable String id, @RequestParam(defaultValue = "0") int channel, StartForm start, Model model) {
        try {
            return "redirect:/bench/{id}/tests/"
                    + starts.start(id, channel, start.toInput()).id();
        } catch (RefusedException e) {
            model.addAttribute("refusal", e);
            if (start.quantity() == null) {
                return prepare(id, channel, start, model);
            }
            return calibration(id, channel, model.addAttribute(KeptForm.ATTRIBUTE, KeptForm.refused()));
        }
    }

    private ChannelView addChannel(String id, int number, Model model) {
        Tester tester = testers.require(id);
        ChannelView channel = channels.of(tester, number);
        model.addAttribute("channel", channel)
                .addAttribute("channels", channels.allOf(List.of(tester)))
                .addAttribute("outbox", tester.statusAt(clock.instant()).outbox())
                .addAttribute("calibration", calibrations.latest(tester, number))
                .addAttribute(
                        "openRun",
                        channel.running() ? runs.openOn(tester, number).orElse(null) : null);
        return channel;
    }
}
