package org.cellbench.service.setup;

import java.time.Clock;
import java.time.Instant;
import java.util.function.UnaryOperator;
import org.cellbench.protocol.Secret;
import org.cellbench.service.ingest.SetAside;
import org.cellbench.service.runs.Calibrations;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.support.Flash;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.testers.ChannelView;
import org.cellbench.service.testers.Edges;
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

/** A new secret is rendered at once, not after a redirect, so that it is never stored in the session. */
@Controller
@RequestMapping("/setup")
class SetupPages {
    private static final int SET_ASIDE_ROWS = 20;

    private final Sites sites;
    private final Edges edges;
    private final Testers testers;
    private final SetAside setAside;
    private final Calibrations calibrations;
    private final Clock clock;

    SetupPages(Sites sites, Edges edges, Testers testers, SetAside setAside, Calibrations calibrations, Clock clock) {
        this.calibrations = calibrations;
        this.sites = sites;
        this.edges = edges;
        this.testers = testers;
        this.setAside = setAside;
        this.clock = clock;
    }

    @GetMapping
    String show(@RequestParam(required = false) @Nullable String cursor, Model model) {
        Instant now = clock.instant();
        model.addAttribute("now", now)
                .addAttribute("calibrations", calibrations)
                .addAttribute("sites", sites.all())
                .addAttribute("edges", edges.all())
                .addAttribute(
                        "channels",
                        testers.all().stream()
                                .map(tester -> ChannelView.of(tester, 0, now))
                                .toList())
                .addAttribute("setAside", setAside.list(cursor, SET_ASIDE_ROWS));
        return "setup";
    }

    @PostMapping("/sites")
    String addSite(
            @RequestParam String code,
            @RequestParam String name,
            @RequestParam String timeZone,
            RedirectAttributes flash) {
        return Flash.attempt(
                flash,
                "redirect:/setup",
                () -> sites.add(code, name, timeZone.isBlank() ? null : timeZone.strip(), false)
                                .name() + " is added.");
    }

    @PostMapping("/testers")
    String addTester(@RequestParam String id, @RequestParam String name, @RequestParam String site, Model model) {
        return withNewSecret(
                model,
                password -> "The MQTT password of "
                        + testers.add(id, site, name, password, false).id());
    }

    @PostMapping("/testers/{id}/password")
    String newTesterPassword(@PathVariable String id, Model model) {
        return withNewSecret(
                model,
                password -> "The new MQTT password of "
                        + testers.changePassword(id, password).id());
    }

    @PostMapping("/edges")
    String addEdge(@RequestParam String name, @RequestParam String site, Model model) {
        return withNewSecret(
                model, token -> "The token of " + edges.add(site, name, token).name());
    }

    @PostMapping("/edges/{id}/token")
    String newEdgeToken(@PathVariable long id, Model model) {
        return withNewSecret(
                model,
                token -> "The new token of " + edges.replaceToken(id, token).name());
    }

    private String withNewSecret(Model model, UnaryOperator<String> useAndName) {
        String secret = Secret.generate();
        try {
            model.addAttribute("secretName", useAndName.apply(secret)).addAttribute("secret", secret);
        } catch (RefusedException e) {
            model.addAttribute(Flash.PROBLEM, e.explanation());
        }
        return show(null, model);
    }
}
