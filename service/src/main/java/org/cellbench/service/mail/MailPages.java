package org.cellbench.service.mail;

import org.cellbench.service.forms.Flash;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.messages.Messages;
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
class MailPages {
    private static final String BACK = "redirect:/setup/mail";

    private final Recipients recipients;
    private final UnconfirmedMails handovers;
    private final MailDispatcher post;
    private final MailServer server;
    private final Sites sites;

    MailPages(Recipients recipients, UnconfirmedMails handovers, MailDispatcher post, MailServer server, Sites sites) {
        this.recipients = recipients;
        this.handovers = handovers;
        this.post = post;
        this.server = server;
        this.sites = sites;
    }

    @GetMapping
    String all(ListQuery query, Model model) {
        model.addAttribute("list", recipients.page(query))
                .addAttribute("inDoubt", handovers.inDoubt())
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
        return Flash.attempt(flash, BACK, () -> {
            post.sendDigestNow(id);
            return Messages.of("digest.send.done");
        });
    }
}
