package org.cellbench.service.batteries;

import java.util.function.Supplier;
import org.cellbench.service.forms.Flash;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequiresRole(Role.TECHNICIAN)
record BatteryFormPages(Batteries batteries, Sites sites) {
    @GetMapping("/add-battery")
    String addForm(
            @RequestParam(defaultValue = "") String tag,
            @RequestParam(defaultValue = "") String site,
            @RequestParam(defaultValue = "") String asset,
            Model model) {
        model.addAttribute("usualAsset", asset);
        return show(BatteryForm.blank(tag, site, 6), false, model);
    }

    @PostMapping("/add-battery")
    String add(BatteryForm form, Model model, RedirectAttributes flash) {
        return save(form, false, model, flash, () -> batteries.register(form.toInput(), false));
    }

    @GetMapping("/batteries/{tag}/edit")
    String editForm(@PathVariable String tag, Model model) {
        Battery battery = batteries.require(tag);
        model.addAttribute("battery", battery).addAttribute("version", battery.version());
        return show(BatteryForm.of(battery), true, model);
    }

    @PostMapping("/batteries/{tag}/edit")
    String edit(
            @PathVariable String tag,
            BatteryForm form,
            @RequestParam(defaultValue = "") String version,
            Model model,
            RedirectAttributes flash) {
        model.addAttribute("battery", batteries.require(tag)).addAttribute("version", version);
        String view = save(form, true, model, flash, () -> batteries.correct(tag, form.toInput(), version));
        if (model.getAttribute("refusal") instanceof RefusedException refusal
                && refusal.byField().containsKey(Batteries.STALE)) {
            // The page now shows how the record differs, so the user may save over it.
            Battery battery = batteries.require(tag);
            model.addAttribute("version", battery.version())
                    .addAttribute("differences", FieldDifference.between(BatteryForm.of(battery), form));
        }
        return view;
    }

    @PostMapping("/batteries/{tag}/retire")
    @RequiresRole(Role.MANAGER)
    String retire(
            @PathVariable String tag, @RequestParam String on, @RequestParam String because, RedirectAttributes flash) {
        return Flash.save(
                flash,
                "redirect:" + Formats.batteryPath(tag),
                "battery.retire.done",
                () -> batteries.retire(tag, on, because));
    }

    @PostMapping("/batteries/{tag}/reinstate")
    @RequiresRole(Role.MANAGER)
    String reinstate(@PathVariable String tag, RedirectAttributes flash) {
        return Flash.save(
                flash, "redirect:" + Formats.batteryPath(tag), "battery.restore.done", () -> batteries.reinstate(tag));
    }

    private String save(
            BatteryForm form, boolean editing, Model model, RedirectAttributes flash, Supplier<Battery> action) {
        try {
            Battery battery = action.get();
            flash.addFlashAttribute(Flash.NOTICE, Messages.of("action.save.done"));
            return "redirect:" + Formats.batteryPath(battery.tag());
        } catch (RefusedException e) {
            model.addAttribute("refusal", e);
            return show(form, editing, model);
        }
    }

    private String show(BatteryForm form, boolean editing, Model model) {
        model.addAttribute("form", form).addAttribute("editing", editing).addAttribute("sites", sites.all());
        return "batteries/form";
    }
}
