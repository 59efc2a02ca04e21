package org.cellbench.service.mail;

import org.cellbench.service.forms.Flash;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.messages.Preferences;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/setup/mail")
@RequiresRole(Role.MANAGER)
record MailPages(
        Recipients recipients,
        UnconfirmedMails unconfirmed,
        MailDispatcher dispatcher,
        MailServer server,
        Sites sites) {
    private static final String BACK = "redirect:/setup/mail";

    @GetMapping
    String all(ListQuery query, Model model) {
        model.addAttribute("list", recipients.page(query))
                .addAttribute("inDoubt", unconfirmed.inDoubt())
                .addAttribute("doubtDays", UnconfirmedMails.KEPT_DAYS)
                .addAttribute("host", server.isSet() ? server.host() : null)
                .addAttribute("sites", sites.all());
        return "setup/mail";
    }

    @PostMapping
    String add(
            @RequestParam String address,
            @RequestParam String site,
            @RequestParam String language,
            @RequestParam(defaultValue = "false") boolean alerts,
            @RequestParam(defaultValue = "false") boolean digest,
            RedirectAttributes flash) {
        return Flash.save(
                flash,
                BACK,
                () -> recipients.add(new Recipients.RecipientInput(
                        address, site, language, Preferences.current().fahrenheit(), alerts, digest)));
    }

    @PostMapping("/{id}/remove")
    String remove(@PathVariable long id, RedirectAttributes flash) {
        return Flash.save(flash, BACK, () -> recipients.remove(id));
    }

    @PostMapping("/{id}/digest")
    String sendDigest(@PathVariable long id, RedirectAttributes flash) {
        return Flash.save(flash, BACK, "digest.send.done", () -> dispatcher.sendDigestNow(id));
    }
}
