package org.cellbench.service.sites;

import java.time.ZoneId;
import java.util.List;
import org.cellbench.service.forms.Flash;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/setup/sites")
@RequiresRole(Role.ADMINISTRATOR)
record SitePages(Sites sites, SiteList list) {
    private static final List<String> ZONES = ZoneId.getAvailableZoneIds().stream()
            .filter(id -> id.matches("UTC|(Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)/.*"))
            .sorted()
            .toList();

    @GetMapping
    String all(ListQuery query, Model model) {
        model.addAttribute("list", list.page(query))
                .addAttribute("zones", ZONES)
                .addAttribute("homeZone", sites.homeZone());
        return "setup/sites";
    }

    @PostMapping
    @RequiresRole(value = Role.ADMINISTRATOR, everySite = true)
    String add(
            @RequestParam String code,
            @RequestParam String name,
            @RequestParam String timeZone,
            RedirectAttributes flash) {
        return Flash.save(
                flash,
                "redirect:/setup/sites",
                () -> sites.add(code, name, timeZone.isBlank() ? null : timeZone.strip(), false));
    }

    @GetMapping("/{code}")
    String form(@PathVariable String code, Model model) {
        model.addAttribute("site", sites.named(code)).addAttribute("zones", ZONES);
        return "setup/site";
    }

    @PostMapping("/{code}")
    String correct(
            @PathVariable String code,
            @RequestParam String name,
            @RequestParam String timeZone,
            RedirectAttributes flash) {
        return Flash.save(flash, "redirect:/setup/sites/{code}", () -> sites.correct(code, name, timeZone));
    }
}
