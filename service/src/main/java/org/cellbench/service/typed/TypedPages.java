package org.cellbench.service.typed;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Optional;
import org.cellbench.protocol.Limits;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.BatteryForm;
import org.cellbench.service.batteries.BatteryStatus;
import org.cellbench.service.batteries.ScannedTags;
import org.cellbench.service.database.DatabaseErrors;
import org.cellbench.service.fleet.FleetList;
import org.cellbench.service.forms.KeptForm;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.results.RunViews;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.runs.TypedRuns;
import org.cellbench.service.sites.Sites;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** The one screen on which a result is typed. It shows the last verdict above the form for the next battery. */
@Controller
@RequestMapping("/type-result")
@RequiresRole(Role.TECHNICIAN)
record TypedPages(
        TypedResults results, TypedRuns typedRuns, Batteries batteries, RunViews runs, FleetList fleet, Sites sites) {
    private static final int USUAL_CELLS = 6;

    @GetMapping
    String form(
            @RequestParam(defaultValue = "") String tag,
            @RequestParam(required = false) @Nullable Long done,
            Model model) {
        Optional.ofNullable(done)
                .map(runs::require)
                .filter(view -> view.run().typed() && !view.run().voided())
                .ifPresent(view -> model.addAttribute("view", view)
                        .addAttribute(
                                "standing",
                                fleet.of(requireNonNull(view.run().battery())).orElse(null)));
        addBattery(tag, model);
        return "typed/form";
    }

    /** Answers the tag's field as it is typed, with the battery's rating or with the fields for a new one. */
    @GetMapping("/battery")
    String battery(@RequestParam(defaultValue = "") String tag, Model model) {
        addBattery(tag, model);
        return "typed/form :: battery";
    }

    @PostMapping
    String save(@RequestParam Map<String, String> fields, BatteryForm label, Model model) {
        String tag = ScannedTags.tagIn(fields.getOrDefault("tag", ""));
        try {
            return "redirect:/type-result?done=" + enter(tag, fields, label);
        } catch (RuntimeException e) {
            model.addAttribute("refusal", DatabaseErrors.refusalIn(e).orElseThrow(() -> e))
                    .addAttribute(KeptForm.ATTRIBUTE, KeptForm.refused());
            addBattery(tag, model);
            return "typed/form";
        }
    }

    private long enter(String tag, Map<String, String> fields, BatteryForm label) {
        TypedInput input = InputCheck.require(check -> {
            check.line("tag", "tag.input", tag, Limits.TAG_BYTES);
            return TypedInput.ofForm(fields::get, check);
        });
        if (batteries.find(tag).isPresent()) {
            return results.enter(tag, input, fields.get("formId"));
        } else if (label.chemistry() == null) {
            throw RefusedException.invalid("ratedCca", "typed.error.newBattery", tag);
        }
        return results.enterForNew(label.toInput().withTag(tag), input, fields.get("formId"));
    }

    private void addBattery(String typed, Model model) {
        String tag = ScannedTags.tagIn(typed);
        TypedFormOptions options = TypedFormOptions.of(typedRuns.latest());
        TypedRuns.Habit last = options.last();
        model.addAttribute("options", options)
                .addAttribute("tag", tag)
                .addAttribute("battery", batteries.find(tag).orElse(null))
                .addAttribute("sites", sites.all())
                .addAttribute("form", BatteryForm.blank(tag, last == null ? null : last.site(), USUAL_CELLS))
                .addAttribute("usualStatus", (last == null ? BatteryStatus.IN_SERVICE : last.status()).wireName());
    }
}
